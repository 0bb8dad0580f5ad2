using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace RtPlanner.Native.Tests;

/// <summary>A number or pointer in a struct, where the runtime has really put it.</summary>
internal sealed record Layout(string Name, int Offset, int Size, bool Floating)
{
    /// <summary>The fields of a struct, with those of the structs inside it in their place.</summary>
    public static IEnumerable<Layout> Of(Type type, int start = 0) =>
        from field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        let offset = start + OffsetOf(field)
        let kind = field.FieldType
        let plain = kind.IsPrimitive || kind.IsEnum || kind.IsPointer || field.IsDefined(typeof(FixedBufferAttribute))
        let name = Header.SnakeCase(field.Name.TrimStart('<').Split('>')[0])
        from leaf in plain ? [new Layout(name, offset, SizeOf(kind), kind == typeof(double))] : Of(kind, offset)
        select leaf;

    public static int SizeOf(Type type) => RuntimeHelpers.SizeOf(type.TypeHandle);

    /// <summary>Marshal.OffsetOf would give the marshalled layout, in which a bool has four bytes.</summary>
    private static int OffsetOf(FieldInfo field)
    {
        var method = new DynamicMethod("OffsetOf", typeof(int), [], typeof(Layout).Module, skipVisibility: true);
        var code = method.GetILGenerator();
        var instance = code.DeclareLocal(field.DeclaringType!);
        code.Emit(OpCodes.Ldloca, instance);
        code.Emit(OpCodes.Ldflda, field);
        code.Emit(OpCodes.Ldloca, instance);
        code.Emit(OpCodes.Sub);
        code.Emit(OpCodes.Conv_I4);
        code.Emit(OpCodes.Ret);
        return (int)method.Invoke(null, null)!;
    }
}
