namespace RtPlanner.Rig;

/// <summary>
/// Smooths the ego's measured pose and speed. It carries its estimate forward on the single-track model, with the measured
/// steering and acceleration, and moves it a share of the way to each new measurement.
/// </summary>
internal sealed class StateEstimator
{
    /// <summary>The time over which measurements are averaged. Longer is smoother, and trusts the model further. Seconds.</summary>
    private const double Memory = 1;

    private VehicleState _estimate;
    private int _measurements;

    public VehicleState Update(VehicleState measured)
    {
        double elapsed = _measurements == 0 ? 0 : measured.Time - _estimate.Time;
        double speed = Math.Max(0, _estimate.Speed + (measured.Acceleration * elapsed));
        double travel = (_estimate.Speed + speed) / 2 * elapsed, turn = travel * (_estimate.Curvature + measured.Curvature) / 2;
        var position = Car.RearAxleOf(_estimate) + (Vec.Towards(_estimate.Heading + (turn / 2)) * travel);

        // Until its memory is full, it takes the plain mean of all measurements.
        double gain = Math.Max(1.0 / ++_measurements, elapsed / (Memory + elapsed));
        double Blend(double predicted, double seen) => predicted + (gain * (seen - predicted));
        return _estimate = measured with
        {
            X = Blend(position.X, measured.X),
            Y = Blend(position.Y, measured.Y),
            Heading = Blend(_estimate.Heading + turn, measured.Heading),
            Speed = measured.Speed == 0 ? 0 : Math.Max(0, Blend(speed, measured.Speed)),
        };
    }
}
