using System.Diagnostics;

namespace RtPlanner.Rig;

/// <summary>A running SUMO as the world of a drive. Each step of the plant is a step of the simulation.</summary>
internal sealed class TripWorld : IWorld, IDriveObserver
{
    /// <summary>The trip is over once the front is this near the end of the route. Metres.</summary>
    private const double Arrival = 5;

    private readonly Simulation _simulation;
    private readonly TripRoute _route;
    private readonly Chassis _chassis;
    private readonly Tracker _tracker;
    private readonly TripNavigator _navigator;
    private readonly TripPerception _perception;
    private readonly TripReferee _referee;
    private readonly double _end;
    private (string Verdict, string Detail)? _ending;
    private string _reason = "";
    private double _blockedTime;
    private long _lastCycle;

    public TripWorld(Simulation simulation, Network network, TripRoute route, LoopSetup setup)
    {
        (_simulation, _route, _chassis, _end) = (simulation, route, setup.Chassis, simulation.End);
        _tracker = new Tracker(network);
        _navigator = new TripNavigator(route, _chassis, setup.Config);
        _perception = new TripPerception(network, route, _navigator, _chassis, setup.Config);
        _referee = new TripReferee(route, _chassis);
    }

    /// <summary>The trip is given up once the ego has stood for this long. Seconds.</summary>
    public required double Patience { get; init; }

    /// <summary>Puts a failure in SUMO's own words.</summary>
    public required Func<SumoException, string> Explain { get; init; }

    /// <summary>Whether somebody is watching, so that the drive must not be faster than the wall clock.</summary>
    public bool IsWatched { get; init; }

    public IReadOnlyList<DrivenState> States => _referee.States;

    public bool GoesOnAfter(DrivenState state)
    {
        try
        {
            if (States.Count > 0)
            {
                _simulation.Advance(_chassis.FrontOf(state), state.Heading, States[^1].Speed);
            }
        }
        catch (SumoException failure)
        {
            _ending = (Verdicts.SumoFailed, $"SUMO failed at {_referee.Now:0.0} s: {Explain(failure)}");
            return false;
        }

        _tracker.Update(_simulation.Ego ?? default, _simulation.Traffic);
        _referee.Watch(state, _tracker.Users, _simulation.Lights);
        _ending = Ending();
        return _ending is null;
    }

    public void Fill(Request request)
    {
        _navigator.Fill(request, _tracker.Users, _simulation.Lights);
        _perception.Fill(request, _tracker.Users, _simulation.Lights);
    }

    public DriveSummary Summarise(string name, string? error)
    {
        var summary = _referee.Summarise(name, error is null ? _ending!.Value : (Verdicts.Error, error), _blockedTime);
        return summary with { ObstaclesLeftOut = _perception.MostLeftOut };
    }

    public void OnCycle(Cycle cycle)
    {
        _reason = cycle.Answer?.Reason ?? _reason;
        _blockedTime += cycle.Answer?.Result.Blocked > Blockage.None ? Drive.CyclePeriod : 0;
        if (IsWatched)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, Drive.CyclePeriod - Stopwatch.GetElapsedTime(_lastCycle).TotalSeconds)));
            _lastCycle = Stopwatch.GetTimestamp();
        }
    }

    public void OnEnd(IReadOnlyList<DrivenState> states, DriveSummary summary)
    {
    }

    private (string Verdict, string Detail)? Ending()
    {
        // SUMO takes a vehicle out at its arrival position, which may be anywhere on the last edge.
        bool isGone = _simulation.Ego is null, isOnLastEdge = _route.Passages is not [.., var last] || _referee.Front > last.Entry;
        double left = _route.End - _referee.Front;
        if (left < Arrival || (isGone && isOnLastEdge))
        {
            return (Verdicts.Solved, "");
        }

        if (isGone)
        {
            return (Verdicts.SumoFailed,
                $"SUMO took the vehicle out at {_referee.Now:0.0} s, {left:0} m before the end of its route");
        }

        if (_referee.StandingTime > Patience)
        {
            return (Verdicts.GoalMissed, $"stood for {Patience:0} s until {_referee.Now:0.0} s, with {left:0} m to go: {_reason}");
        }

        return _referee.Now + (1.5 * Drive.CyclePeriod) < _end ? null
            : (Verdicts.GoalMissed, $"the simulation ends at {_end:0.0} s, with {left:0} m to go");
    }
}
