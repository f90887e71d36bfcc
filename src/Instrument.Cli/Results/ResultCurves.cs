using Instrument.Metrology.Json;
using Instrument.Statistics;

namespace Instrument.Cli.Results;

/// <summary>The curves that were asked for with a result.</summary>
internal sealed record ResultCurves(IReadOnlyList<AllanPoint>? Allan, IReadOnlyList<SpectrumPoint>? Spectrum)
{
    public T AddTo<T>(T json)
        where T : ChannelJson => json with { Allan = Allan, Spectrum = Spectrum };
}
