using System.Globalization;
using System.Text.Json;

namespace RtPlanner.Fmu;

/// <summary>
/// Every variable of the FMUs; both model descriptions and the wrapper's table are made from this list. The wrapper keeps its
/// values in the header's own structs, so a new field of one of them needs only a line at the end of its group here.
/// </summary>
internal static class Variables
{
    private const DataType Real = DataType.Float64, Integer = DataType.Int32, Text = DataType.String;

    /// <summary>The latest time that the planner accepts. Not every importer reads an infinite start value. Seconds.</summary>
    private const double Never = 1e10;

    /// <summary>The greatest max_steering that a configuration can have. Radians.</summary>
    private const double SharpestSteering = 1.4;

    /// <summary>Far beyond any road user: the ego's own limit in m/s, and more than a turn a second in rad/s.</summary>
    private const double Fastest = 150, FastestTurn = 10;

    /// <summary>New groups go at the end too.</summary>
    public static Group[] Groups { get; } =
    [
        new("", Causality.Independent, [new("time", Real, "s", "The simulation time.")]),
        new("config", Causality.Parameter, Settings.Read()),
        new("", Causality.Parameter,
        [
            new("cycle_period", Real, "s", "The time between planning cycles; 0 to plan in every step.") { Min = 0, Max = 10 },
        ]),
        new("", Causality.Input,
        [
            new("desired_speed", Real, "m/s", "Kept where the road allows it; 0 for the speed limit or config.cruise_speed.")
                { Min = 0 },
            new("friction", Real, "", "The coefficient between the tyres and the road, from 0.05 to 2; 0 if it is not known.")
                { Min = 0, Max = 2 },
            new("gradient", Real, "", "The road's rise over its run, positive uphill.") { Min = -0.4, Max = 0.4 },
            new("following_time", Real, "s", "The time gap behind a vehicle; 0 for config.following_time.") { Min = 0, Max = 10 },
        ]),
        new("ego", Causality.Input,
        [
            new("x", Real, "m", "The position of the centre of the rear axle.") { Member = "state.x" },
            new("y", Real, "m", "The position of the centre of the rear axle.") { Member = "state.y" },
            new("heading", Real, "rad", "Anticlockwise from the x axis.") { Member = "state.heading" },
            new("speed", Real, "m/s", "The speed along the heading.") { Member = "state.speed" },
            new("acceleration", Real, "m/s2", "The acceleration along the heading.") { Member = "state.acceleration" },
            new("steering_angle", Real, "rad", "The angle of the front wheels, positive to the left.")
                { Min = -SharpestSteering, Max = SharpestSteering },
        ]),
        new("path", Causality.Input,
        [
            new("x", Real, "m", "A point on the centre of the preferred lane.") { StartStep = 1000 },
            new("y", Real, "m", "A point on the centre of the preferred lane."),
            new("left", Real, "m", "The distance to the left edge of the usable road.") { Start = 1.75 },
            new("right", Real, "m", "The distance to the right edge of the usable road.") { Start = 1.75 },
            new("oncoming_left", Real, "m", "The width of oncoming lane at the left edge.") { Min = 0 },
            new("oncoming_right", Real, "m", "The width of oncoming lane at the right edge.") { Min = 0 },
            new("speed_limit", Real, "m/s", "The limit from this point to the next; 0 for none.") { Min = 0 },
        ]) { Capacity = 256, Count = Count("path_count", "points") with { Min = 2, Start = 2 } },
        new("objects", Causality.Input,
        [
            new("id", Integer, "", "The object's name in results; keep it from step to step.")
                { Member = "obstacle.id", Min = 0, Start = 1, StartStep = 1 },
            new("type", Integer, "", Choices<ObstacleType>("What the object is"))
                { Member = "obstacle.type", Min = 0, Max = (int)Enum.GetValues<ObstacleType>().Max() },
            new("x", Real, "m", "The position of the object's centre."),
            new("y", Real, "m", "The position of the object's centre."),
            new("heading", Real, "rad", "Anticlockwise from the x axis."),
            new("speed", Real, "m/s", "The speed along the heading.") { Min = -Fastest, Max = Fastest },
            new("yaw_rate", Real, "rad/s", "Positive to the left; 0 if unknown.") { Min = -FastestTurn, Max = FastestTurn },
            new("length", Real, "m", "The size along the heading.") { Member = "obstacle.length", Min = 0, Start = 4.5 },
            new("width", Real, "m", "The size across the heading.") { Member = "obstacle.width", Min = 0, Start = 1.8 },
            new("marks", Integer, "", "The sum of 1 if it has the right of way, and 2 if its speed and yaw rate are sure to hold.")
                { Member = "obstacle.marks", Min = 0, Max = (int)(ObstacleMarks.Priority | ObstacleMarks.Vouched) },
        ]) { Capacity = 64, Count = Count("object_count", "objects") },
        new("stop_lines", Causality.Input,
        [
            new("id", Integer, "", "The line's name in results.") { Min = 0, Start = 1001, StartStep = 1 },
            new("distance", Real, "m", "Along the path from its first point."),
            new("from", Real, "s", "The simulation time from which the line is in force."),
            new("until", Real, "s", "The simulation time until which it is in force; may be infinite.")
                { Start = Never, Max = double.PositiveInfinity },
            new("kind", Integer, "", Choices<StopLineKind>("What the line asks for"))
                { Min = 0, Max = (int)Enum.GetValues<StopLineKind>().Max() },
            new("end_distance", Real, "m", "Where a stretch to keep clear ends, along the path. Other kinds do not use it."),
        ]) { Capacity = 16, Count = Count("stop_line_count", "stop lines") },
        new("command", Causality.Output,
        [
            new("acceleration", Real, "m/s2", "The trajectory's acceleration at the end of the step."),
            new("steering_angle", Real, "rad", "The trajectory's angle of the front wheels at the end of the step."),
        ]),
        new("result", Causality.Output,
        [
            new("outcome", Integer, "", Choices<Outcome>("How well the cycle went")) { Start = (int)Outcome.Emergency },
            new("level", Integer, "", Choices<Level>("How much was given up")) { Start = (int)Level.Braking },
            new("cause", Integer, "", Choices<Cause>("Why the level before gave no plan")),
            new("threat", Integer, "", "The id of the object that the trajectory is predicted to touch first. Without contact, "
                + "that of a follower that comes inside the clearance. Otherwise -1.") { Start = -1 },
            new("margin", Real, "s", "The time margin of the maneuver; may be infinite."),
            new("clearance", Real, "m", "A lower bound on the distance to every object; may be infinite."),
            new("cost", Real, "", "The cost of the plan; infinite in an emergency."),
            new("proved", DataType.Boolean, "", "Whether the search ran to its end."),
            new("work", DataType.Int64, "", "The work of the cycle, in the units of config.work_limit."),
            new("carried_over", DataType.Boolean, "", "Whether the trajectory is the rest of the last cycle's plan."),
            new("blocked", Integer, "", Choices<Blockage>("What keeps the ego at rest")),
            new("blocker", Integer, "", "The id of the object or stop line that blocks the ego; of no meaning otherwise."),
            new("given_up", DataType.Int64, "", Choices<RuleKinds>("The sum of the rules that the trajectory does not keep")),
        ]),
        new("", Causality.Output,
        [
            new("reason", Text, "", "The decision behind the trajectory, in words."),
            new("rejected_cycles", Integer, "", "How many cycles in a row had bad input; 0 if the last one was planned."),
            new("rejection", Text, "", "What was wrong with the input of the last cycle; empty if it was planned."),
        ]),
        new("trajectory", Causality.Output,
        [
            new("time", Real, "s", "The simulation time of this state."),
            new("x", Real, "m", "The position of the centre of the rear axle."),
            new("y", Real, "m", "The position of the centre of the rear axle."),
            new("heading", Real, "rad", "Continues from ego.heading, and is not wrapped."),
            new("curvature", Real, "1/m", "Positive to the left."),
            new("speed", Real, "m/s", "The speed along the heading."),
            new("acceleration", Real, "m/s2", "The acceleration along the heading."),
        ]) { Capacity = 256, Count = Count("result.count", "states") },
    ];

    public static Variable[][] ByGroup { get; } = [.. Groups.Select((group, position) => group.Resolve(position))];

    public static Variable[] All { get; } = [.. ByGroup.SelectMany(group => group)];

    private static Variable Count(string member, string things) =>
        new("count", Integer, "", $"The number of {things} in use.") { Member = member, Min = 0 };

    private static string Choices<T>(string meaning)
        where T : struct, Enum
    {
        static string Choice(T value) => $"{Convert.ToInt64(value, CultureInfo.InvariantCulture)} "
            + JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()).Replace('_', ' ');

        return $"{meaning}: {string.Join(", ", Enum.GetValues<T>().Select(Choice))}.";
    }
}
