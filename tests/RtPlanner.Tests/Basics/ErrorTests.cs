namespace RtPlanner.Tests;

public class ErrorTests
{
    [Theory]
    [InlineData(1.2, "1.2")]
    [InlineData(-0.001, "-0.001")]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(1000, "1000")]
    [InlineData(1797000000.125, "1797000000.125")]
    [InlineData(2.5e-9, "2.5e-9")]
    [InlineData(-1e30, "-1e30")]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.NegativeInfinity, "-infinity")]
    public void Names_the_field_the_value_and_the_limit(double value, string written)
    {
        var error = default(Error);

        Assert.False(error.Within(new Place("obstacles", 3, "states", 7), "time", value, 5, 6.5));

        Assert.Equal(ErrorCode.InvalidValue, error.Code);
        Assert.Equal($"obstacles[3].states[7].time is {written}, but must be from 5 to 6.5", error.ToString());
    }

    [Fact]
    public void Keeps_the_first_failure()
    {
        var error = default(Error);

        error.Fits("obstacles", 65, "maxObstacles", 64);
        error.Within(new Place("ego"), "x", double.NaN, 0, 1);

        Assert.Equal("obstacles has 65 entries, but maxObstacles is 64", error.ToString());
    }
}
