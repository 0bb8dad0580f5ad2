namespace RtPlanner;

/// <summary>
/// A point of the polyline along the centre of the preferred lane, with the road around it. Metres, linear between points.
/// </summary>
public struct PathPoint
{
    /// <summary>World position.</summary>
    public double X, Y;

    /// <summary>From this point to the left edge of the surface that the body may use.</summary>
    public double Left;

    /// <summary>From this point to the right edge, positive to the right.</summary>
    public double Right;

    /// <summary>
    /// How much of <see cref="Left"/>, from its edge inwards, belongs to oncoming traffic and is used only at a cost.
    /// </summary>
    public double OncomingLeft;

    /// <summary>The same for <see cref="Right"/>.</summary>
    public double OncomingRight;

    /// <summary>Holds from this point to the next; 0 for none. m/s.</summary>
    public double SpeedLimit;
}
