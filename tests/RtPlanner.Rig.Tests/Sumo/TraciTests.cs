namespace RtPlanner.Rig.Tests;

public sealed class TraciTests
{
    [Fact]
    public void A_command_has_its_length_its_code_and_big_endian_values() => Assert.Equal(
        "0000000020" + "C4" + "0F00000003" + "09FFFFFFFF" + "0B3FF8000000000000" + "0C00000002C3A9",
        Convert.ToHexString(new TraciCommand(0xC4).Compound(3).With(-1).With(1.5).With("é").ToBytes()));

    [Theory]
    [InlineData("07A4" + "0C0000000161")]
    [InlineData("000000000BA4" + "0C0000000161")]
    public void A_response_may_have_its_length_in_either_form(string bytes)
    {
        var answer = new TraciAnswer(Convert.FromHexString(bytes));
        Assert.Equal((0xA4, "a"), (answer.Response(), answer.Typed(TraciType.Text).Text()));
    }

    [Theory]
    [InlineData("4F000C0000000561", "cut short")]
    [InlineData("4F000CFFFFFFFF", "cut short")]
    [InlineData("4F000900000001", "unexpected type")]
    [InlineData("4FFF0C000000024E6F", "No")]
    public void A_bad_answer_is_a_failure_of_SUMO(string bytes, string cause) =>
        Assert.Contains(cause, Assert.Throws<SumoException>(
        () => new TraciAnswer(Convert.FromHexString(bytes)).Variable(TraciType.Text).Text()).Message);
}
