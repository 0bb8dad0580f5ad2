namespace RtPlanner.Tests;

public class TrigTests
{
    [Fact]
    public void Agrees_with_the_platform_library()
    {
        var random = new Random(1);
        for (int i = 0; i < Checkout.Cases(100_000); i++)
        {
            double angle = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 7));
            double y = random.NextDouble() - 0.5, x = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 3));
            var (sin, cos) = Trig.SinCos(angle);
            Assert.Equal(Math.Sin(angle), sin, 5e-16);
            Assert.Equal(Math.Cos(angle), cos, 5e-16);
            Assert.Equal(Math.Atan2(y, x), Trig.Atan2(y, x), 1e-15);
        }
    }

    [Fact]
    public void Is_exact_along_the_axes()
    {
        Assert.Equal((0.0, 1.0), Trig.SinCos(0));
        Assert.Equal(0, Trig.Atan2(0, 0));
        Assert.Equal(Math.PI, Trig.Atan2(0, -1));
        Assert.Equal(-Math.PI / 2, Trig.Atan2(-2, 0));
    }
}
