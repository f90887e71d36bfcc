using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Tests.Transports;

[Trait("Category", "Slow")]
public class ProbeTests
{
    [Fact]
    public async Task Probing_names_the_profile_of_every_simulated_instrument()
    {
        string[] names = [.. ProfileCatalog.Instruments.Where(profile => profile.Factory is Acquisition.Protocols.IProbe)
            .Select(profile => profile.Name)];

        string[] found = await Task.WhenAll(
            names.Select(name => Task.Factory.StartNew(() => Probe(name), TaskCreationOptions.LongRunning)));

        // One instrument has a profile as a source and another as a meter.
        Assert.Equal(
            names.Select(name => name.StartsWith("keithley-2400", StringComparison.Ordinal) ? "keithley-2400 keithley-2400-meter" : name),
            found);
    }

    // A probe waits a fixed time for each answer, which a crowded machine can miss.
    private static string Probe(string name)
    {
        using Simulated simulated = new(Simulated.Profile(name), Simulated.Playing() with { Rate = 20 });
        Prober prober = new(PortAddress.Parse(simulated.Port, "test"), baud: 9600);
        return Enumerable.Range(0, 3)
            .Select(_ => string.Join(' ', prober.Run(_ => { }, CancellationToken.None)?.Profiles.Select(profile => profile.Name) ?? []))
            .FirstOrDefault(profiles => profiles.Length > 0) ?? "nothing";
    }
}
