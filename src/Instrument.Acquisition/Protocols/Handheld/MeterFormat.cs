namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>The packets of one family of meter chips.</summary>
/// <param name="Name">The protocol's name in a profile.</param>
/// <param name="Length">Bytes in a packet, with its ending.</param>
/// <param name="Parse">Gives null unless the bytes are a whole packet.</param>
internal sealed record MeterFormat(string Name, int Length, MeterFormat.Parser Parse)
{
    public static readonly IReadOnlyList<MeterFormat> All =
    [
        new("es51922", 14, CyrustekPackets.Es51922) { FollowsLineEnd = true },
        new("es51978", 11, CyrustekPackets.Es51978) { FollowsLineEnd = true, SendsTwice = true },
        new("ut71", 11, TextPackets.Ut71) { FollowsLineEnd = true },
        new("metex14", 14, TextPackets.Metex) { FollowsLineEnd = true, Request = "D"u8.ToArray() },
        new("fs9721", 14, FortunePackets.Fs9721),
        new("fs9922", 14, FortunePackets.Fs9922),
    ];

    internal delegate Display? Parser(ReadOnlySpan<byte> packet);

    /// <summary>A packet with a byte too many would still parse, so one counts only where the one before it ended.</summary>
    public bool FollowsLineEnd { get; init; }

    public bool SendsTwice { get; init; }

    /// <summary>What makes the meter send a packet, if it must be asked.</summary>
    public byte[] Request { get; init; } = [];
}
