namespace Instrument.Core.Tests;

public class SpellingTests
{
    [Theory]
    [InlineData("34401a", "keysight-34401a")]
    [InlineData("hp-3487a", "hp-3478a")]
    public void A_part_of_a_name_or_a_slip_finds_the_name(string typed, string meant) =>
        Assert.StartsWith($"Did you mean '{meant}'?", Spelling.Hint(typed, ["hp-3478a", "keysight-34401a"]));
}
