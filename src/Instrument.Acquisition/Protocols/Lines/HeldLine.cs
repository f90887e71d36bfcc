using Instrument.Acquisition.Protocols.Text;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>One of a stream's first lines, kept until the lines after it show what to make of it.</summary>
internal sealed class HeldLine(byte[] text, double time, LineKind kind, HeldReading? reading)
{
    public byte[] Text => text;

    public double Time => time;

    public LineKind Kind => kind;

    public HeldReading? Reading => reading;
}

/// <summary>The fields of a held line, and its first number, which is where a cut would show.</summary>
internal sealed class HeldReading(LineParser parser)
{
    public (int Count, int Labels) Layout { get; } = parser.Layout;

    public string Unit { get; } = parser.Unit;

    public double First { get; } = parser.Values[0];

    public (int Start, int Length) FirstText { get; } = parser.FirstNumber;

    public bool IsLike(HeldReading? other) => other is not null && other.Layout == Layout && other.Unit == Unit;
}
