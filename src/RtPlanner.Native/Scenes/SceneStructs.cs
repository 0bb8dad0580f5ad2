namespace RtPlanner.Native;

#pragma warning disable CS0649 // The caller fills these structs.

/// <summary><c>rtp_scene</c> after its size.</summary>
internal unsafe struct CScene
{
    public void* Traffic;
    public double S, R, Speed, LateralSpeed;
    public double MinSpeed, MaxSpeed, MinAccel, MaxAccel, MaxLateralAccel, MaxSlope;
    public double TargetSpeed, TargetOffset;
    public double SpeedWeight, LateralSpeedWeight, OffsetWeight, AccelWeight, LateralAccelWeight;
    public double MinMargin;
    public void* Model;
}

/// <summary><c>rtp_model</c> after its size.</summary>
internal unsafe struct CModel
{
    public int States, Controls, Rows;
    public double* Start, A, B, ControlRows, ControlBounds, Q, L;
}

/// <summary><c>rtp_scene_options</c> after its size.</summary>
internal unsafe struct CSceneOptions
{
    public SearchOrder Order;
    public bool FindConflict;
    public long WorkLimit;
    public double DeadlineMicroseconds;

    /// <summary>Null stands for the defaults.</summary>
    public static bool Read(void* pointer, ref Error error, out SceneOptions options)
    {
        var given = default(CSceneOptions);
        bool valid = pointer == null || Arguments.Read("options", pointer, ref given, ref error);
        options = new SceneOptions
        {
            Order = given.Order,
            FindConflict = given.FindConflict,
            WorkLimit = given.WorkLimit,
            DeadlineMicroseconds = given.DeadlineMicroseconds,
        };
        return valid;
    }
}

#pragma warning restore CS0649

/// <summary><c>rtp_scene_result</c> after its size.</summary>
internal readonly struct CSceneResult(in SceneResult result)
{
    public readonly SearchStatus Status = result.Search.Status;
    public readonly int GateSample = result.Search.GateSample;
    public readonly int GateObstacle = result.Search.GateObstacle, GateCloser = result.Search.GateCloser;
    public readonly LimitKinds ConflictLimits = result.ConflictLimits;
    public readonly double Cost = result.Search.Cost, LowerBound = result.Search.LowerBound, Margin = result.Search.Margin;
    public readonly long Nodes = result.Search.Nodes, Pivots = result.Search.Pivots, GateTests = result.Search.GateTests;
    public readonly long Work = result.Work, PeakNodeBytes = result.PeakNodeBytes;
}
