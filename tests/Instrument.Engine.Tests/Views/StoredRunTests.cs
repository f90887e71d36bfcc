using Instrument.Engine.Views;
using Instrument.Metrology.Settings;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Engine.Tests.Views;

public class StoredRunTests
{
    [Fact]
    public void A_run_stored_in_format_1_resumes_with_all_its_readings()
    {
        using TempFolder folder = new();
        File.Copy(Repository.File("tests/Instrument.Recording.Tests/Fixtures/format-1.sqlite"), folder["recording.sqlite"]);
        using RecordingReader recording = new(folder.Path);

        Analysis run = RunView.Restore(recording.Checkpoints()["strain"]!, AnalysisSettings.Read(_ => null))!.Analyze();

        Analysis whole = Analyzer.Analyze(RecordedChannel.Read(recording, "strain", default)!.Readings.Span);
        Assert.Equal(4989, run.N);
        Assert.Equal(whole.Mean!.Value, run.Mean!.Value, 1e-12);
        Assert.Equal(1, run.UA!.Value / whole.UA!.Value, 0.02);
    }
}
