using System.Globalization;

namespace RtPlanner.Fmu;

/// <summary>A variable's type, named as FMI 3.0 names it.</summary>
internal enum DataType { Float64, Int32, Int64, Boolean, String }

internal enum Causality { Independent, Parameter, Input, Output }

/// <summary>One variable of the FMUs. An array is one variable in FMI 3.0, and a scalar for each element in FMI 2.0.</summary>
/// <param name="Name">Its name. In a group, the part after the group's name.</param>
/// <param name="Type">Its type, which the compiler checks against that of the member.</param>
/// <param name="Unit">Such as m/s2, or empty.</param>
/// <param name="Description">What an importer shows for it.</param>
internal sealed record Variable(string Name, DataType Type, string Unit, string Description)
{
    /// <summary>Where it is in its group's struct, or without one in <c>values</c> (values.h). By default, its name.</summary>
    public string Member { get; init; } = Name;

    public double Start { get; init; }

    /// <summary>What each element of an array adds to the start value of the one before it.</summary>
    public double StartStep { get; init; }

    public double? Min { get; init; }

    /// <summary>Without one, an input must still be finite.</summary>
    public double? Max { get; init; }

    public Causality Causality { get; init; }

    /// <summary>Its value reference. In FMI 2.0, those of an array's further elements follow it.</summary>
    public uint Reference { get; init; }

    /// <summary>The group, if it is an array.</summary>
    public Group? Array { get; init; }

    public int Length => Array?.Capacity ?? 1;

    public string StartText(int element) =>
        Type == DataType.Boolean ? (Start != 0 ? "true" : "false") : Text(Start + (element * StartStep));

    /// <summary>A number with all its digits. A whole one has no exponent, so that it also reads as an integer.</summary>
    public static string Text(double number) =>
        number.ToString(double.IsInteger(number) ? "F0" : "R", CultureInfo.InvariantCulture);
}
