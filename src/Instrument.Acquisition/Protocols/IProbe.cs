namespace Instrument.Acquisition.Protocols;

/// <summary>A protocol whose instruments can be found on an unknown port.</summary>
internal interface IProbe
{
    /// <summary>What makes the instrument show itself, changing nothing in it. Empty to listen; null if nothing will do.</summary>
    byte[]? ProbeQuery { get; }

    /// <summary>Whether these bytes, heard after the query, come from this instrument.</summary>
    bool Recognises(ReadOnlySpan<byte> heard);
}
