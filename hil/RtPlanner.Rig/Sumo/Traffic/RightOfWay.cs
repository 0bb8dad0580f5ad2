namespace RtPlanner.Rig;

/// <summary>Applies the lights and the junctions' rules to another vehicle's way.</summary>
/// <param name="passages">The junctions that the ego is in or is coming to.</param>
/// <param name="front">How far along its path the ego's front is. Metres.</param>
/// <param name="lights">The present state of each light.</param>
internal sealed class RightOfWay(IReadOnlyList<Passage> passages, double front, IReadOnlyDictionary<string, string> lights)
{
    /// <summary>The hardest braking with which a driver is trusted to stop for red, and for amber or the ego. m/s².</summary>
    private const double RedBraking = 6, YieldBraking = 3.5;

    /// <summary>A driver who is speeding up is taken to go on with that for this long before braking. Seconds.</summary>
    private const double Reaction = 0.7;

    /// <summary>
    /// The distance at which the vehicle will stop, which may be infinite, and whether the ego must give way to it before that.
    /// </summary>
    public (double Stop, bool HasPriority) Judge(LaneChain chain, double speed, double acceleration)
    {
        bool hasPriority = false;
        double fastest = speed + (Math.Max(0, acceleration) * Reaction);
        bool CanStop(double distance, double braking) => distance >= 0 && fastest * fastest <= 2 * braking * distance;
        foreach (var (link, entry) in chain.Links)
        {
            char state = link.StateUnder(lights);
            if ((LinkStates.IsRed(state) && CanStop(entry, RedBraking))
                || (LinkStates.IsAmber(state) && CanStop(entry, YieldBraking)))
            {
                return (entry, hasPriority);
            }

            double waiting = entry + (link.Via.Count > 1 ? link.Via[0].Centre.Length : 0);
            foreach (var passage in passages.Where(passage => passage.Link.From.Edge != link.From.Edge))
            {
                char own = passage.Link.StateUnder(lights);
                bool egoIsHeld = LinkStates.IsRed(own) && front < passage.Entry;
                if (passage.Link.YieldsTo.Contains(link) && !LinkStates.IsProtected(own))
                {
                    hasPriority = true;
                }
                else if (link.YieldsTo.Contains(passage.Link) && !LinkStates.IsProtected(state) && !egoIsHeld
                    && CanStop(waiting, YieldBraking))
                {
                    return (waiting, hasPriority);
                }
            }
        }

        return (double.PositiveInfinity, hasPriority);
    }
}
