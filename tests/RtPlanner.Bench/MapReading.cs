using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>How reading a CommonRoad file grows with the map: a grid of streets with a car on every tenth lanelet.</summary>
internal static class MapReading
{
    private const int LaneletsPerStreet = 20, PointsPerBound = 20, StatesPerCar = 100;

    public static void Run()
    {
        Clock.Print("lanelets", "file, MB", "time", "allocated MB", "kept MB");
        double[] small = Measure(300), large = Measure(3000);
        Clock.Print("300", [.. small.Cast<object>()]);
        Clock.Print("3000", [.. large.Cast<object>()]);
        Clock.Print("ratio", [.. large.Zip(small, (a, b) => (object)(a / b))]);
    }

    private static double[] Measure(int lanelets)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, Town(lanelets));
            double time = Clock.Microseconds(() => ScenarioFile.Read(path), before: GC.Collect);
            long held = GC.GetTotalMemory(forceFullCollection: true), allocated = GC.GetAllocatedBytesForCurrentThread();
            var scenario = ScenarioFile.Read(path);
            (allocated, held) =
                (GC.GetAllocatedBytesForCurrentThread() - allocated, GC.GetTotalMemory(forceFullCollection: true) - held);
            GC.KeepAlive(scenario);
            return [new FileInfo(path).Length / 1e6, time, allocated / 1e6, held / 1e6];
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<string> Town(int lanelets)
    {
        static string Point(double x, double y) => $"<point><x>{1000 + x:0.0000}</x><y>{1000 + y:0.0000}</y></point>\n";
        static string State(double x, double y, int step) =>
            $"<position>{Point(x, y)}</position><orientation><exact>0</exact></orientation>"
            + $"<time><exact>{step}</exact></time><velocity><exact>5</exact></velocity>";

        yield return """<commonRoad commonRoadVersion="2020a" benchmarkID="ZAM_Grid-1_1_T-1" timeStepSize="0.1">""";
        for (int i = 0; i < lanelets; i++)
        {
            double x = i % LaneletsPerStreet * (PointsPerBound - 1), y = i / LaneletsPerStreet * 10;
            string Bound(double aside) =>
                string.Concat(Enumerable.Range(0, PointsPerBound).Select(along => Point(x + along, y + aside)));
            string onward = (i + 1) % LaneletsPerStreet > 0 ? $"<successor ref=\"{i + 2}\"/>" : "";
            yield return $"<lanelet id=\"{i + 1}\"><leftBound>{Bound(2)}</leftBound>"
                + $"<rightBound>{Bound(-2)}</rightBound>{onward}</lanelet>";
            if (i % 10 == 1)
            {
                var states = Enumerable.Range(1, StatesPerCar).Select(step => $"<state>{State(x + (step / 2.0), y, step)}</state>");
                yield return $"<dynamicObstacle id=\"{lanelets + i}\">"
                    + "<shape><rectangle><length>4</length><width>2</width></rectangle></shape>"
                    + $"<initialState>{State(x, y, 0)}</initialState>"
                    + $"<trajectory>{string.Concat(states)}</trajectory></dynamicObstacle>";
            }
        }

        yield return $"<planningProblem id=\"{2 * lanelets}\"><initialState>{State(5, 0, 0)}</initialState>"
            + "<goalState><time><exact>50</exact></time></goalState></planningProblem></commonRoad>";
    }
}
