using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>The parts of a cycle that the benchmark tells apart. Most are entered several times in one cycle.</summary>
internal enum Stage
{
    /// <summary>Checking the input, and locating the ego on its path.</summary>
    Input,

    /// <summary>The reference line, the road bounds, the warm start and the speed caps.</summary>
    Road,

    /// <summary>Choosing the obstacles that matter, and drawing their boxes.</summary>
    Boxes,

    /// <summary>The rules of the road.</summary>
    Rules,

    /// <summary>Writing a level's problem, and factoring its cost.</summary>
    Formulation,
    Search,

    /// <summary>Making the trajectory of a car: steering along a plan, carrying one over, braking.</summary>
    Candidates,
    Validation,

    /// <summary>The result and its words.</summary>
    Report,
}

/// <summary>The work and the clock's ticks that a stage has taken.</summary>
internal record struct StageTotal(long Work, long Ticks);

/// <summary>Adds up a cycle's work and time by stage. Only a benchmark has one, since it reads the clock at every change.</summary>
internal struct StageMeter
{
    public const int Stages = (int)Stage.Report + 1;

    public Totals ByStage;

    private Stage _current;
    private StageTotal _entered;

    public void Start() => (ByStage, _current, _entered) = (default, Stage.Input, new StageTotal(0, Stopwatch.GetTimestamp()));

    /// <summary>Ends the current stage, at so much work in all.</summary>
    public void Enter(Stage stage, long work)
    {
        var now = new StageTotal(work, Stopwatch.GetTimestamp());
        ref var total = ref ByStage[(int)_current];
        total = new StageTotal(total.Work + now.Work - _entered.Work, total.Ticks + now.Ticks - _entered.Ticks);
        (_current, _entered) = (stage, now);
    }

    [InlineArray(Stages)]
    internal struct Totals
    {
        private StageTotal _first;
    }
}
