using System.Text;

namespace RtPlanner.Rig;

/// <summary>The top of a drive's page.</summary>
/// <param name="Name">Of the drive.</param>
/// <param name="Verdict">A word or two.</param>
/// <param name="IsGood">Whether the verdict is.</param>
/// <param name="Detail">A sentence, or empty.</param>
/// <param name="IndexFile">The index beside the page, if there is one.</param>
internal sealed record Heading(string Name, string Verdict, bool IsGood, string Detail, string? IndexFile = null);

/// <summary>Builds the page of a drive from its cycles, which may come from the rig or from a recording.</summary>
/// <param name="config">The planner's.</param>
/// <param name="scenario">For its lanes and goals. Without one, the road is drawn from each cycle's path.</param>
internal sealed class DriveReport(PlannerConfig config, Scenario? scenario = null)
{
    private static readonly string[] Scripts =
        ["drawing.js", "rules.js", "map.js", "diagram.js", "charts.js", "decision.js", "player.js"];

    private readonly SecondPlanner _planner = new(config);
    private readonly CellSketch _cells = new();
    private readonly CycleSeries _series = new();
    private readonly FrameStore _frames = new();
    private Vec _origin;

    /// <summary>The first cycle that was below the nominal level.</summary>
    public (int Cycle, double Time)? FirstBad { get; private set; }

    /// <summary>The last cycle; null before the first, when there is no page to write.</summary>
    public (int Cycle, double Time)? Last { get; private set; }

    /// <summary>A small picture of the levels so far, as markup.</summary>
    public string Levels => LevelBar.Of([.. _series.Levels]);

    /// <summary>Takes note that the vehicle's planner was reset, or created anew, before the next cycle.</summary>
    public void Restart() => _planner.Reset();

    /// <summary>Takes the next cycle, unless its situation is not valid.</summary>
    /// <param name="situation">What the planner was asked.</param>
    /// <param name="answer">Null if none arrived.</param>
    /// <param name="ego">Where the vehicle really was, if that is known; else the situation's.</param>
    public void Add(in Situation situation, Answer? answer, VehicleState ego)
    {
        if (_planner.PlanAgain(situation, answer) is not { } insight)
        {
            return;
        }

        int cycle = _series.Count;
        _origin = cycle == 0 ? new Vec(ego.X, ego.Y) : _origin;
        bool isFirstBad = FirstBad is null && answer?.Result.Level > Level.Nominal;
        (FirstBad, Last) = (isFirstBad ? (cycle, ego.Time) : FirstBad, (cycle, ego.Time));

        var road = new RoadSketch(situation, config, insight.Foot);
        _series.Add(ego, road.SpeedLimit, insight.Scene?.SpeedCap, answer);
        var traffic = new TrafficSketch(situation, config.Horizon);
        var conditions = DecisionSketch.Conditions(situation);
        var frame = PageJson.Write(_origin, json =>
        {
            json.Number("cycle", cycle);
            DecisionSketch.Write(json, answer, insight, conditions);
            road.Write(json);
            if (insight.Scene is { } scene)
            {
                _cells.Write(json, scene);
                DiagramSketch.Write(json, scene);
            }

            traffic.Write(json);
        });
        _frames.Add(frame, pinned: isFirstBad);
    }

    public string Html(Heading heading) =>
        PageTemplate.Fill("drive.html", new()
        {
            ["name"] = Markup.Escape(heading.Name),
            ["verdict"] = PageTemplate.Badge(heading.Verdict, heading.IsGood),
            ["detail"] = Markup.Escape(heading.Detail),
            ["index"] = heading.IndexFile is null ? "" : $"<a href=\"{Uri.EscapeDataString(heading.IndexFile)}\">All drives</a>",
            ["levels"] = Levels,
            ["style"] = PageTemplate.Read("page.css", "drive.css"),
            ["script"] = PageTemplate.Read(Scripts),
            ["data"] = Encoding.UTF8.GetString(PageJson.Write(_origin, WriteData)),
        });

    private void WriteData(PageJson json)
    {
        json.Object("vehicle", () =>
        {
            json.Number("length", config.Length);
            json.Number("width", config.Width);
            json.Number("rearOverhang", config.RearOverhang);
        });
        json.Object("limits", () => WriteLimits(json));
        MapSketch.Write(json, scenario, _series.Track);
        json.Object("cycles", () => _series.Write(json, _origin));
        json.List("frames", _frames.ForDriveOf(_series.Duration), json.Raw);
    }

    private void WriteLimits(PageJson json)
    {
        json.Number("horizon", config.Horizon);
        json.Number("margin", config.MinMargin);
        json.Number("acceleration", config.MaxAcceleration);
        json.Number("braking", config.MaxBraking);
        json.Number("sideways", config.MaxLateralAcceleration);
        json.Number("comfortAcceleration", config.ComfortAcceleration);
        json.Number("comfortBraking", config.ComfortBraking);
        json.Number("comfortSideways", config.ComfortLateralAcceleration);
        json.Number("work", config.WorkLimit / 1000.0);
        json.Number("deadline", config.DeadlineMicroseconds / 1000, digits: 3);
        json.Number("period", 1000 * _series.Period, digits: 1);
    }
}
