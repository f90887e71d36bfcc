using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

/// <summary>The interval on noises that had no part in tuning it.</summary>
[Trait("Category", "Slow")]
public class HeldOutNoiseTests
{
    [Fact]
    public void The_interval_holds_without_being_wide_and_cleaning_finds_nothing()
    {
        Coverage.Cell[] cells = [.. Process.Cells(Process.HeldOut, 250, 1000).Select(cell => Coverage.Measure(cell.Process, cell.N, 400))];
        Assert.InRange(cells.Average(cell => cell.Covered), 95, 100);
        Assert.All(cells, cell =>
        {
            // The weakest cells hold about 92 %, as docs/validation.md says; 400 trials add ±1.4.
            Assert.InRange(cell.Covered, 89, 100);
            Assert.InRange(cell.Width, 0.9, 2);
            Assert.InRange(cell.FalselyCleaned, 0, 5);
        });
    }
}
