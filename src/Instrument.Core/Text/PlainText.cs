namespace Instrument.Core.Text;

public static class PlainText
{
    /// <summary>A note or a device's reply must not forge a log line or steer the terminal.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
