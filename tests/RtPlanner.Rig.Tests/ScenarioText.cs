namespace RtPlanner.Rig.Tests;

/// <summary>Pieces of small CommonRoad files. Lanes are 4 m wide, and cars 4 m by 2 m.</summary>
internal static class ScenarioText
{
    public static string Document(params string[] parts) => Document(0.1, parts);

    public static string Document(double step, params string[] parts) =>
        $"<commonRoad commonRoadVersion=\"2020a\" benchmarkID=\"ZAM_Test-1_1_T-1\" timeStepSize=\"{step}\">\n"
        + $"{string.Join('\n', parts)}\n</commonRoad>\n";

    public static string Point(double x, double y, string tag = "point") => $"<{tag}><x>{x}</x><y>{y}</y></{tag}>";

    public static string Exact(string tag, double value) => $"<{tag}><exact>{value}</exact></{tag}>";

    public static string Range(string tag, double low, double high) =>
        $"<{tag}><intervalStart>{low}</intervalStart><intervalEnd>{high}</intervalEnd></{tag}>";

    public static string Rectangle(double length, double width, double x = 0, double y = 0, double heading = 0) =>
        $"<rectangle><length>{length}</length><width>{width}</width><orientation>{heading}</orientation>"
        + $"{Point(x, y, "center")}</rectangle>";

    public static string Outline(params (double X, double Y)[] corners) =>
        $"<polygon>{string.Concat(corners.Select(corner => Point(corner.X, corner.Y)))}</polygon>";

    public static string Next(params int[] ids) => string.Concat(ids.Select(id => $"<successor ref=\"{id}\"/>"));

    public static string Beside(int id, string direction = "same") => $"<adjacentLeft ref=\"{id}\" drivingDir=\"{direction}\"/>";

    /// <summary>A lane along x, which runs backwards if <paramref name="to"/> is the smaller.</summary>
    public static string Lane(int id, double from, double to, double y = 0, string more = "") =>
        Lane(id, [(new Vec(from, y), to > from ? 0 : Math.PI), (new Vec(to, y), to > from ? 0 : Math.PI)], more);

    /// <summary>A lane that starts along x and turns left through an angle, or right if the radius is negative.</summary>
    public static string Turn(int id, Vec start, double radius, double angle, string more = "")
    {
        var angles = Enumerable.Range(0, 25).Select(i => Math.Sign(radius) * angle * i / 24);
        return Lane(id, [.. angles.Select(a => (start + (new Vec(Math.Sin(a), 1 - Math.Cos(a)) * radius), a))], more);
    }

    public static string Lane(int id, (Vec Centre, double Heading)[] poses, string more = "")
    {
        string Bound(double aside) => string.Concat(poses.Select(pose =>
            Point(pose.Centre.X - (aside * Math.Sin(pose.Heading)), pose.Centre.Y + (aside * Math.Cos(pose.Heading)))));
        return $"<lanelet id=\"{id}\"><leftBound>{Bound(2)}</leftBound><rightBound>{Bound(-2)}</rightBound>{more}</lanelet>";
    }

    public static string State(int step, double x, double y, double heading, double speed) =>
        $"<position>{Point(x, y)}</position>{Exact("orientation", heading)}{Exact("time", step)}{Exact("velocity", speed)}";

    /// <summary>A car that drives along x for some steps of 0.1 s.</summary>
    public static string Vehicle(int id, double x, double y, double speed, int steps, int firstStep = 0) =>
        Vehicle(id, Enumerable.Range(0, steps + 1).Select(
            i => State(firstStep + i, x + (speed * i / 10), y, speed < 0 ? Math.PI : 0, Math.Abs(speed))));

    public static string Vehicle(int id, IEnumerable<string> states, string? shape = null) =>
        $"<dynamicObstacle id=\"{id}\"><type>car</type><shape>{shape ?? Rectangle(4, 2)}</shape>"
        + $"<initialState>{states.First()}</initialState>"
        + $"<trajectory>{string.Concat(states.Skip(1).Select(state => $"<state>{state}</state>\n"))}</trajectory></dynamicObstacle>";

    public static string Parked(int id, double x, double y, string? shape = null, double heading = 0) =>
        $"<staticObstacle id=\"{id}\"><shape>{shape ?? Rectangle(4, 2)}</shape>"
        + $"<initialState>{State(0, x, y, heading, 0)}</initialState></staticObstacle>";

    public static string SpeedSign(int id, double limit, string sign = "274") =>
        $"<trafficSign id=\"{id}\"><trafficSignElement><trafficSignID>{sign}</trafficSignID>"
        + $"<additionalValue>{limit}</additionalValue></trafficSignElement></trafficSign>";

    public static string Light(int id, string direction, int offset, params (string Colour, int Steps)[] cycle) =>
        $"<trafficLight id=\"{id}\"><cycle>"
        + string.Concat(cycle.Select(
            phase => $"<cycleElement><duration>{phase.Steps}</duration><color>{phase.Colour}</color></cycleElement>"))
        + $"<timeOffset>{offset}</timeOffset></cycle><direction>{direction}</direction></trafficLight>";

    public static string Until(int step) => Range("time", step, step);

    public static string In(string place, int lastStep = 200) => $"<position>{place}</position>{Range("time", 0, lastStep)}";

    public static string InLane(int id, int lastStep = 200) => In($"<lanelet ref=\"{id}\"/>", lastStep);

    public static string Ego(double x, double y, double speed, params string[] goals) => Ego(State(0, x, y, 0, speed), goals);

    public static string Ego(string start, params string[] goals) =>
        $"<planningProblem id=\"900\"><initialState>{start}</initialState>"
        + $"{string.Concat(goals.Select(goal => $"<goalState>{goal}</goalState>"))}</planningProblem>";

    public static Scenario Read(string document)
    {
        using var scratch = new Scratch();
        return ScenarioFile.Read(scratch.Write("scenario.xml", document));
    }

    public static DriveSetup Setup(params string[] parts) => new("test", Read(Document(parts)), PlannerConfig.Default);
}
