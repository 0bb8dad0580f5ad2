namespace RtPlanner.Rig;

/// <summary>A perfect predictor: it hands over what the scenario says will happen.</summary>
internal sealed class RecordedPredictor(Scenario scenario) : IPredictor
{
    /// <summary>Finer recordings are thinned to one state for each cycle.</summary>
    private readonly int _stride = Math.Max(1, scenario.StepAt(Drive.CyclePeriod));

    public void Predict(Participant participant, Interval span, double progress, Request request)
    {
        var sightings = participant.Sightings;
        int now = scenario.StepAt(span.Low), last = participant.LastSightingBy(scenario.StepAt(span.High) + 1);
        int from = participant.SightingAt(now) is >= 0 and int present ? present : participant.LastSightingBy(now) + 1;
        int first = request.States.Count;
        var size = default(Box);
        for (int i = from; i <= last; i++)
        {
            bool vanishes = i == last || sightings[i + 1].Step > sightings[i].Step + 1;
            if (vanishes || request.States.Count == first || sightings[i].Step % _stride == 0)
            {
                var box = participant.BoxOf(sightings[i]);
                size = size with { Length = Math.Max(size.Length, box.Length), Width = Math.Max(size.Width, box.Width) };
                request.States.Add(new PredictedState
                {
                    Time = sightings[i].Step * scenario.Step,
                    X = box.Centre.X,
                    Y = box.Centre.Y,
                    Heading = box.Heading,
                });
            }
        }

        request.EndStates(participant.Id, first, size, type: participant.ObstacleType, marks: ObstacleMarks.Vouched);
    }
}
