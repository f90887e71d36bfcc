using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Handheld;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Readings;
using Instrument.Simulators;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Instruments;
using Instrument.Simulators.Wires;

namespace Instrument.Acquisition.Tests.Faults;

/// <summary>
/// Every profile against every fault that its simulator can play. The signal is a ramp, so each reading tells which one it is.
/// </summary>
[Trait("Category", "Slow")]
public class FaultMatrixTests
{
    private const int StruckAt = 20;
    private const int Wanted = 40;
    private const string ShortEstimate = "the estimate is too short: ";

    // A case mostly waits, so many can run at once.
    private const int AtOnce = 48;

    private static readonly string[] LineLinks = ["pty", "tcp", "udp", "stdin"];

    private static readonly Case[] Cases =
        [.. Links().SelectMany(link => link.Faults.Select(fault => link with { Fault = fault }).Prepend(link))];

    // All cases start with the first that is asked for, and each is then reported by itself.
    private static readonly Lazy<Dictionary<string, Task<string?>>> Outcomes = new(() =>
    {
        SemaphoreSlim places = new(AtOnce);
        return Cases.ToDictionary(test => test.Name, test => Task.Run(() => PlayInTurn(test, places)));
    });

    public static TheoryData<string> Names => [.. Cases.Select(test => test.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_readings_delivered_are_those_sent_in_order_or_a_counted_gap(string name)
    {
        Outside.RequireLinux();

        string? complaint = await Outcomes.Value[name];

        Assert.True(complaint is null, complaint);
    }

    [Fact]
    public void Every_fault_is_played() =>
        Assert.Equal(Enum.GetValues<FaultKind>(), Cases.Select(test => test.Fault).OfType<FaultKind>().Distinct().Order());

    private static async Task<string?> PlayInTurn(Case test, SemaphoreSlim places)
    {
        await places.WaitAsync();
        try
        {
            // An outage is estimated at the rate of the 20 readings before it, which one pause of a busy machine can halve.
            // Only that complaint earns more tries: a wrong or repeated reading fails at once.
            string? complaint = await Play(test);
            for (int tries = 1; tries < 3 && complaint?.StartsWith(ShortEstimate, StringComparison.Ordinal) == true; tries++)
            {
                complaint = await Play(test);
            }

            return complaint;
        }
        finally
        {
            places.Release();
        }
    }

    // A profile without a simulator of its own differs from these only in its words, which ShippedProfileTests checks.
    private static IEnumerable<Case> Links() => ProfileCatalog.Instruments
        .Where(profile =>
            profile.Factory is HandheldProtocol || (profile.Factory.Source is null && profile.Yaml["simulator"]?["model"] is not null))
        .SelectMany<Profile, Case>(profile => profile.Name switch
        {
            "keysight-34465a" => [new(Simulated.Profile(profile.Name, "interval=0.02"), "tcp")],
            "keysight-34970a" => [new(Simulated.Profile(profile.Name, "interval=0.02"), "pty")],
            "dataq-di-2108" => [new(Simulated.Profile(profile.Name, "rate=50"), "pty")],
            "waveshare-modbus-8ch" => [new(profile, "pty"), new(profile, "tcp")],
            "keysight-34401a" => [new(profile, "pty"), new(profile, "vxi11"), new(profile, "hislip"), new(profile, "overlapped")],
            _ => [new(profile, profile.Name is "keysight-34461a" or "keithley-dmm6500" ? "tcp" : "pty")],
        })
        .Concat(LineLinks.Select(link => new Case(Simulated.Profile("arduino-lines"), link)))

        // The MQTT client needs the thread pool, whose stalls in a test would pass for the sender's usual pauses. A counter needs no clock.
        .Append(new(Simulated.Profile("arduino-lines", "counter=1"), "mqtt"));

    private static async Task<string?> Play(Case test)
    {
        IWire? wire = test.NewWire();
        using Simulated simulated = new(test.Profile, test.Options, test.OverTcp, wire: wire);
        using Capture capture = new(
            simulated.Device with { Timeout = Case.Timeout, Interval = test.IsPolled || test.IsAsked ? 0.04 : test.Profile.Interval },
            input: (wire as PipeWire)?.Input);
        await capture.Until(() => capture.Values.Count(value => test.Index(value) > Wanted) >= 3);
        capture.Dispose();
        string readings = string.Join(' ', capture.Readings.Select(reading => $"{reading.Slot}:{reading.Scan[0]}"));
        return Judge(test, capture) is { } complaint
            ? $"{complaint}\n{readings}\n{string.Join('\n', capture.All<Gap>().AsEnumerable())}\n{capture.Log}"
            : null;
    }

    private static string? Judge(Case test, Capture capture)
    {
        (long Slot, int? Index)[] valid = [.. capture.Readings.Where(reading => double.IsFinite(reading.Scan[0]))
            .Select(reading => (reading.Slot, test.Index(reading.Scan)))];

        // Damage that the protocol cannot reveal may spoil the reading that was struck, or the reply that held it, and nothing else.
        int before = Array.FindLastIndex(valid, reading => reading.Index is >= StruckAt - 16 and < StruckAt);
        int spoilt = test.HidesDamage
            ? Array.FindIndex(valid, 1, Math.Min(before + 20, valid.Length - 2), reading => IsOutOfPlace(valid, reading.Slot))
            : -1;
        (long Slot, int? Index)[] kept = [.. valid.Where((_, position) => position != spoilt)];
        Gap[] gaps = capture.All<Gap>();
        return kept.Any(reading => reading.Index is null) ? "a reading was delivered that was never sent"
            : kept.Zip(kept.Skip(1)).Select(pair => JudgeStep(test, gaps, pair.First, pair.Second))
                .FirstOrDefault(complaint => complaint is not null)
            ?? (kept[0].Index > 1 && test.Fault != FaultKind.Streaming && gaps.Length == 0 && !test.LostFirstReply(kept[0].Index)
                && capture.All<StateChange>()[1].State == DeviceState.Running
                ? "the first readings are missing"
            : test.Fault == FaultKind.Overload && kept.Any(reading => reading.Index is >= StruckAt and < StruckAt + 3)
                ? "an overload was taken for a reading"
            : test.Fault == FaultKind.Overload && capture.Overloads != 3 && !gaps.Any(gap => gap.FirstSlot > 0)
                ? "the overloads are not counted"
            : test.Fault is FaultKind.Silence or FaultKind.Unplug && kept[0].Index < StruckAt && !gaps.Any(gap => gap.FirstSlot > 0)
                ? "the outage left no gap"
            : null);
    }

    private static bool IsOutOfPlace((long Slot, int? Index)[] readings, long slot)
    {
        int at = Array.FindIndex(readings, reading => reading.Slot == slot);
        return readings[at].Index is not { } index || index <= readings[at - 1].Index
            || (index >= readings[at + 1].Index && readings[at + 1].Index > readings[at - 1].Index);
    }

    private static string? JudgeStep(Case test, Gap[] gaps, (long Slot, int? Index) one, (long Slot, int? Index) next)
    {
        Gap[] between = [.. gaps.Where(gap => gap.FirstSlot > one.Slot && gap.FirstSlot < next.Slot)];
        bool isCounted = next.Index - one.Index == next.Slot - one.Slot;

        // A polled meter takes no reading in a slot that is missed, so its gaps are longer than the readings that it skips.
        // An estimate may be too long, as a restarted device measures nothing meanwhile, but must leave room for what was sent.
        long skipped = (next.Index - one.Index) ?? 0;
        bool hasEstimate = between.Any(gap => gap.IsEstimate || test.IsPolled || test.IsAsked);
        bool isEstimated = hasEstimate && (skipped <= (1.5 * (next.Slot - one.Slot)) + 15 || test.LearnsRateLate);
        bool isHidden = (test.HidesLoss && one.Index < StruckAt && next.Index > StruckAt) || (test.HidesDamage && between.Length > 0)
            || (test.HidesDamage && next.Index - one.Index <= 2 && next.Slot - one.Slot <= 3);
        return !(next.Index > one.Index && (isCounted || isEstimated || isHidden))
            ? (hasEstimate && skipped > 0 ? ShortEstimate : "") + $"reading {next.Index} follows {one.Index}, {next.Slot - one.Slot} slots later"
            : test.IsPolled && (one.Index, next.Index) == (StruckAt - 1, StruckAt) && test.Fault == FaultKind.Late
                && between.Any(gap => gap.Cause == GapCause.NoReply)
                ? "the late reply was paired with a later query"
            : null;
    }

    private sealed record Case(Profile Profile, string Link, FaultKind? Fault = null)
    {
        public const double Timeout = 0.5;

        public string Name => $"{Profile.Name} {Link} {Fault}";

        public bool OverTcp => Link == "tcp";

        public bool IsAsked => Profile.Name is "metex-14" or "sartorius-sbi";

        public IEnumerable<FaultKind> Faults => InstrumentCatalog.Create(Profile.Yaml, new SimulatorOptions(), OverTcp).Faults
            .Where(fault => fault switch
            {
                // A pipe that is closed stays so. Nobody joins a pipe or a message in the middle of a line, or sends a megabyte in a datagram.
                FaultKind.Unplug => Link != "stdin",
                FaultKind.Streaming => Link is not ("udp" or "mqtt" or "stdin"),
                FaultKind.Endless => Link != "udp",
                _ => true,
            });

        public bool IsPolled => Profile.ProtocolName is "scpi" or "modbus";

        /// <summary>A changed digit or data byte is still a number. These are the cases that the manual lists.</summary>
        public bool HidesDamage => Fault switch
        {
            FaultKind.Flip => Profile.Name != "arduino-binary" && !(Profile.ProtocolName == "modbus" && !OverTcp),
            FaultKind.Drop => Profile.Name is "arduino-lines" or "mettler-mt-sics" or "fluke-45" or "fluke-8808a" or "keithley-dmm6500"
                or "metex-14" or "sartorius-sbi",
            _ => false,
        };

        /// <summary>It states no interval, and its readings before the fault may all come in one reply.</summary>
        public bool LearnsRateLate => Profile.Name == "keysight-34461a";

        public bool HidesLoss => Fault == FaultKind.Overflow && Profile.Name == "arduino-lines";

        public SimulatorOptions Options =>
            Simulated.Playing([.. Enumerable.Range(0, 2).Select(channel => $"mean={First + (channel * Step * 100)} ramp={Step}")]) with
            {
                Rate = Profile.Name == "dataq-di-1100" ? 150 : 50,
                Faults = Fault is not { } kind ? [] : [$"{Simulators.Faults.Fault.NameOf(kind)} at={StruckAt} " + kind switch
            {
                FaultKind.Late => "for=0.8s",
                FaultKind.Silence => "for=2s",
                FaultKind.Unplug or FaultKind.Burst => "for=0.3s",
                _ => "for=3",
            }],
            };

        private double Step => Profile.Name == "arduino-binary" ? 10 : Profile.ProtocolName == "dataq" ? 10.0 / 2048 : 0.002;

        private double First => Profile.Name == "arduino-binary" ? 1000 : 1.25;

        /// <summary>On a slow machine the first reply from a meter's memory holds the fault. The record then begins after it.</summary>
        public bool LostFirstReply(int? first) => Profile.ProtocolName == "scpi-buffered" && Fault is not null && first > StruckAt;

        public IWire? NewWire() => Link switch
        {
            "vxi11" => new Vxi11Wire(0),
            "hislip" or "overlapped" => new HiSlipWire(0) { IsOverlapped = Link == "overlapped" },
            "udp" => new DatagramWire(),
            "mqtt" => new BrokerWire(),
            "stdin" => new PipeWire(),
            _ => null,
        };

        public int? Index(double value) =>
            (value - First) / Step is var steps && Math.Abs(steps - Math.Round(steps)) < 1e-6 && steps is > -0.5 and < 3000
            ? (int)Math.Round(steps)
            : null;

        /// <summary>The second of every two channels runs a hundred steps ahead, which shows a mix-up of channels.</summary>
        public int? Index(double[] scan) =>
            scan.Select((value, channel) => Index(value) - (channel % 2 * 100)).Distinct().ToArray() is [var only] ? only : null;
    }
}
