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
internal sealed record HeldReading(LineLayout Layout, double First, (int Start, int Length) FirstText);
