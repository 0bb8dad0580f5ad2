namespace RtPlanner;

/// <summary>Kinds of limit that can take part in a conflict.</summary>
[Flags]
public enum LimitKinds
{
    /// <summary>No limit.</summary>
    None = 0,

    /// <summary>The road's edges or its end.</summary>
    Road = 1,

    /// <summary>The least or greatest speed.</summary>
    Speed = 2,

    /// <summary>Acceleration or braking.</summary>
    Acceleration = 4,

    /// <summary>Sideways acceleration.</summary>
    LateralAcceleration = 8,

    /// <summary>The slope against the road, or the curvature.</summary>
    Steering = 16,

    /// <summary>Jerk.</summary>
    Jerk = 32,

    /// <summary>The time margin.</summary>
    Margin = 64,

    /// <summary>A row of the caller's own control polyhedron.</summary>
    Control = 128,
}
