namespace Instrument.Soak;

/// <summary>A stand to soak, and what it may use.</summary>
internal sealed record Load(int Devices, int Channels, int Rate, double MaxCores, double MaxMegabytes)
{
    public const int RecordingMegabytes = 100;

    public static Load Full { get; } = new(Devices: 4, Channels: 64, Rate: 10_000, MaxCores: 1, MaxMegabytes: 300);

    public static Load Wide { get; } = new(Devices: 16, Channels: 256, Rate: 10_000, MaxCores: 2, MaxMegabytes: 800);

    public static Load OneMeter { get; } = new(Devices: 1, Channels: 1, Rate: 10, MaxCores: 0.05, MaxMegabytes: 200);

    /// <summary>The second to fourth devices each have their own fault for two seconds in every twenty.</summary>
    public string StandFile(int edit)
    {
        string[] faults =
            ["", "'unplug at=50000 for=2s every=20s'", "'silence at=100000 for=2s every=20s'", "'overload at=150000 for=2s every=20s'"];
        string head = $"operator: edit {edit}\nrecording: {{ maxSize: {RecordingMegabytes}MB }}\ndevices:\n";
        return head + string.Concat(Enumerable.Range(0, Devices).Select(device => $$"""
              - name: device{{device}}
                profile: simulator
                settings: { rate: {{Rate}}, channels: {{Channels / Devices}}, seed: {{device}} }
                signals: [mean=10 white=0.001 ar=0.001:0.9]
                faults: [{{faults.ElementAtOrDefault(device)}}]

            """));
    }
}
