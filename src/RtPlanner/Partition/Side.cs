namespace RtPlanner;

/// <summary>A side of an obstacle, in the paper's order. Opposite sides differ by two.</summary>
public enum Side
{
    /// <summary>Beyond its front edge.</summary>
    Front = 0,

    /// <summary>Beyond its left edge.</summary>
    Left = 1,

    /// <summary>Beyond its rear edge.</summary>
    Behind = 2,

    /// <summary>Beyond its right edge.</summary>
    Right = 3,
}
