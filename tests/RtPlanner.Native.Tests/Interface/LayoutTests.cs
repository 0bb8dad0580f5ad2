using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;

namespace RtPlanner.Native.Tests;

/// <summary>Holds rtplanner.h and the C# types together. A C struct is a size followed by the fields of its C# twin.</summary>
public class LayoutTests
{
    private static readonly Dictionary<string, Type> Structs = new()
    {
        ["rtp_error"] = typeof(CError),
        ["rtp_runtime_counters"] = typeof(RuntimeCounters),
        ["rtp_config"] = typeof(PlannerConfig),
        ["rtp_state"] = typeof(VehicleState),
        ["rtp_path_point"] = typeof(PathPoint),
        ["rtp_predicted_state"] = typeof(PredictedState),
        ["rtp_point"] = typeof(WorldPoint),
        ["rtp_occupancy"] = typeof(COccupancy),
        ["rtp_obstacle"] = typeof(CObstacle),
        ["rtp_stop_line"] = typeof(StopLine),
        ["rtp_side_rule"] = typeof(SideRule),
        ["rtp_goal"] = typeof(Goal),
        ["rtp_situation"] = typeof(CSituation),
        ["rtp_result"] = typeof(PlanResult),
        ["rtp_encounter"] = typeof(Encounter),
        ["rtp_alternative"] = typeof(Alternative),
        ["rtp_frame_config"] = typeof(FrameConfig),
        ["rtp_frenet_point"] = typeof(FrenetPoint),
        ["rtp_path_pose"] = typeof(PathPose),
        ["rtp_road_station"] = typeof(RoadStation),
        ["rtp_scene_obstacle"] = typeof(CSceneObstacle),
        ["rtp_traffic"] = typeof(CTraffic),
        ["rtp_partition_config"] = typeof(PartitionConfig),
        ["rtp_listing"] = typeof(Listing),
        ["rtp_trapeze"] = typeof(CTrapeze),
        ["rtp_time_window"] = typeof(TimeWindow),
        ["rtp_time_margin"] = typeof(TimeMargin),
        ["rtp_scene_config"] = typeof(ScenePlannerConfig),
        ["rtp_model"] = typeof(CModel),
        ["rtp_scene"] = typeof(CScene),
        ["rtp_scene_options"] = typeof(CSceneOptions),
        ["rtp_scene_result"] = typeof(CSceneResult),
    };

    private static readonly Dictionary<string, (string Prefix, Type Type)> Enums = new()
    {
        ["rtp_error_code"] = ("RTP_ERROR_", typeof(ErrorCode)),
        ["rtp_side"] = ("RTP_SIDE_", typeof(Side)),
        ["rtp_obstacle_kind"] = ("RTP_OBSTACLE_", typeof(ObstacleKind)),
        ["rtp_obstacle_type"] = ("RTP_TYPE_", typeof(ObstacleType)),
        ["rtp_obstacle_marks"] = ("RTP_MARK_", typeof(ObstacleMarks)),
        ["rtp_stop_line_kind"] = ("RTP_LINE_", typeof(StopLineKind)),
        ["rtp_blockage"] = ("RTP_BLOCKED_", typeof(Blockage)),
        ["rtp_side_rule_kind"] = ("RTP_RULE_", typeof(SideRuleKind)),
        ["rtp_goal_parts"] = ("RTP_GOAL_PART_", typeof(GoalParts)),
        ["rtp_outcome"] = ("RTP_OUTCOME_", typeof(Outcome)),
        ["rtp_rule_kinds"] = ("RTP_RULE_", typeof(RuleKinds)),
        ["rtp_level"] = ("RTP_LEVEL_", typeof(Level)),
        ["rtp_cause"] = ("RTP_CAUSE_", typeof(Cause)),
        ["rtp_goal_status"] = ("RTP_GOAL_", typeof(GoalStatus)),
        ["rtp_limit_kinds"] = ("RTP_LIMIT_", typeof(LimitKinds)),
        ["rtp_listing_outcome"] = ("RTP_LISTING_", typeof(ListingOutcome)),
        ["rtp_search_order"] = ("RTP_ORDER_", typeof(SearchOrder)),
        ["rtp_search_status"] = ("RTP_STATUS_", typeof(SearchStatus)),
    };

    [Fact]
    public void Every_struct_has_the_same_fields_at_the_same_offsets()
    {
        string[] inC = Header.Evaluate("structs", Header.Structs.SelectMany(type => type.Value.Select(field => $$"""
            { {{type.Key}} s; printf("{{type.Key}}.{{field}} at %zu, %zu bytes%s\n", offsetof({{type.Key}}, {{field}}), sizeof s.{{field}},
                                     _Generic(s.{{field}}, double: ", double", default: "")); }
            """).Append($"""printf("{type.Key} has %zu bytes\n", sizeof({type.Key}));""")));

        AssertSame(Structs.SelectMany(type => Describe(type.Key, type.Value)), inC);
    }

    [Fact]
    public void Every_enum_has_the_same_names_and_values()
    {
        string[] inC = Header.Evaluate(
            "enums", Header.Enums.Values.SelectMany(names => names).Append("RTP_MAX_ALTERNATIVES").Select(name => $"""printf("{name} = %d\n", {name});"""));

        var inCSharp =
            from twin in Enums.Values
            from Enum value in Enum.GetValues(twin.Type)
            select $"{twin.Prefix}{Header.SnakeCase(value.ToString()).ToUpperInvariant()} = {Convert.ToInt32(value, CultureInfo.InvariantCulture)}";
        AssertSame(inCSharp.Append($"RTP_MAX_ALTERNATIVES = {Planner.MaxAlternatives}"), inC);
    }

    [Fact]
    public void Every_function_takes_the_same_parameters()
    {
        static string InCSharp(Type type) => type == typeof(double) ? "double" : type == typeof(int) || type.IsEnum ? "int" : "word";
        static string InC(string parameter) =>
            parameter.Contains('*') || parameter.Split(' ')[0] is "size_t" or "int64_t" ? "word" : parameter.Split(' ')[0] == "double"
                ? "double" : "int";

        var inCSharp =
            from type in typeof(CError).Assembly.GetTypes()
            from method in type.GetMethods()
            let entry = method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint
            where entry is not (null or "managed_start")
            select $"{entry["managed_".Length..]}({string.Join(", ", method.GetParameters().Select(p => $"{InCSharp(p.ParameterType)} {Header.SnakeCase(p.Name!)}"))})";

        AssertSame(
            inCSharp.Append("rtp_version()"),
            Header.Functions.Select(function =>
                $"{function.Key}({string.Join(", ", function.Value.Select(p => $"{InC(p)} {p.Split(' ', '*')[^1]}"))})"));
    }

    private static IEnumerable<string> Describe(string name, Type twin)
    {
        int start = twin == typeof(CError) ? 0 : sizeof(ulong);
        return Layout.Of(twin, start).Prepend(new Layout("size", 0, sizeof(ulong), false))
            .Select(field => $"{name}.{field.Name} at {field.Offset}, {field.Size} bytes{(field.Floating ? ", double" : "")}")
            .Append($"{name} has {start + ((Layout.SizeOf(twin) + 7) & -8)} bytes");
    }

    private static void AssertSame(IEnumerable<string> inCSharp, IEnumerable<string> inC)
    {
        string[] differences =
        [
            .. inCSharp.Except(inC).Select(line => $"only in C#: {line}"),
            .. inC.Except(inCSharp).Select(line => $"only in rtplanner.h: {line}"),
        ];
        Assert.True(differences.Length == 0, string.Join('\n', differences));
    }
}
