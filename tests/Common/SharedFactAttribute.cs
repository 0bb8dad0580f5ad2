namespace RtPlanner.Testing;

/// <summary>A test that needs the reference data in ../shared, and is skipped, with that reason, without it.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute()
    {
        if (!Directory.Exists(Path.Combine(Checkout.Shared, "scenes")))
        {
            Skip = "needs the reference data in ../shared";
        }
    }
}
