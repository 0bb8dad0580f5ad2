namespace RtPlanner;

/// <summary>
/// The jerk model braking as hard as a level allows, sample by sample, and easing off in time to come to rest without
/// rolling back. Limits that this ride would break are widened to hold it, since no plan can do better.
/// </summary>
internal struct MaxBrakingProfile
{
    /// <summary>The jerk for easing off is raised by half so many times at most, which spans any two limits.</summary>
    private const int MostRaises = 24;

    /// <summary>Halvings of the range of accelerations; the last leaves a thousandth of it.</summary>
    private const int Halvings = 10;

    private readonly double _braking, _jerk;

    public MaxBrakingProfile(in AxisState start, double braking, double jerk, in TimeGrid grid)
    {
        (State, _braking, _jerk, Release) = (start, braking, jerk, jerk);
        for (int i = 0; i < MostRaises && !CanEaseOff(start, grid, 0); i++)
        {
            Release *= 1.5;
        }
    }

    public AxisState State { get; private set; }

    /// <summary>
    /// The positive jerk that is allowed: the level's, or more if the ego starts braking too hard for its speed. m/s³.
    /// </summary>
    public double Release { get; }

    public void Advance(in TimeGrid grid, int interval)
    {
        double duration = grid.Duration(interval), highest = State.Acceleration + (Release * duration);
        double low = Min(Max(State.Acceleration - (_jerk * duration), -_braking), highest);
        double high = Max(Min(highest, 0), low);
        if (CanEaseOff(After(State, low, duration), grid, interval + 1))
        {
            high = low;
        }

        for (int i = 0; i < Halvings && high > low; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = CanEaseOff(After(State, middle, duration), grid, interval + 1) ? (low, middle) : (middle, high);
        }

        State = After(State, high, duration);
    }

    private static AxisState After(in AxisState state, double acceleration, double duration)
    {
        double middle = state.Speed + (duration / 2 * state.Acceleration), speed = middle + (duration / 2 * acceleration);
        return new AxisState(state.Position + (duration / 3 * (state.Speed + middle + speed)), speed, acceleration);
    }

    /// <summary>Whether releasing the brakes at once keeps every control point of the speed from being negative.</summary>
    private readonly bool CanEaseOff(AxisState state, in TimeGrid grid, int interval)
    {
        for (; interval < grid.Steps && state.Acceleration < 0; interval++)
        {
            double duration = grid.Duration(interval);
            if (state.Speed + (duration / 2 * state.Acceleration) < 0)
            {
                return false;
            }

            state = After(state, Min(state.Acceleration + (Release * duration), 0), duration);
        }

        return state.Speed >= 0;
    }
}
