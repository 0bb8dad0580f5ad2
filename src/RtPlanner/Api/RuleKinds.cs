namespace RtPlanner;

/// <summary>The rules that every trajectory is checked against, beside contact, the road and the vehicle's limits.</summary>
[Flags]
public enum RuleKinds : long
{
    /// <summary>No rule.</summary>
    None = 0,

    /// <summary>Every gate stays open for the least time margin. Only this cycle's search can show that.</summary>
    TimeMargin = 1,

    /// <summary>The comfortable limits hold.</summary>
    Comfort = 2,

    /// <summary>The speed limits hold.</summary>
    SpeedLimit = 4,

    /// <summary>The ego passes others no faster than the room beside them allows.</summary>
    PassingRoom = 8,

    /// <summary>The ego can stop if the vehicle ahead brakes as hard as it may.</summary>
    SafeDistance = 16,

    /// <summary>From the last state, comfortable braking stops the ego for everything that it was told of.</summary>
    SafeEnd = 32,

    /// <summary>The ego does not come to rest in an oncoming lane, or partly in a lane that it has yet to join.</summary>
    RestingPlace = 64,

    /// <summary>The front stays before each stop line that is in force.</summary>
    StopLine = 128,

    /// <summary>The ego does not come to rest in a stretch to keep clear.</summary>
    KeepClear = 256,

    /// <summary>The ego does not cross just ahead of a pedestrian or a cyclist.</summary>
    Crossing = 512,

    /// <summary>Traffic with priority need not brake for the ego.</summary>
    GiveWay = 1024,

    /// <summary>A vehicle that stands in traffic is not passed through an oncoming lane.</summary>
    Queue = 2048,

    /// <summary>The ego stays clear of a follower that is vouched for, or whose lane it has just entered.</summary>
    Follower = 4096,

    /// <summary>The caller's side rules hold.</summary>
    SideRule = 8192,

    /// <summary>The body stays out of the uncertainty margins.</summary>
    Uncertainty = 16384,
}
