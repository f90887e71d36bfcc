namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Judges by the lines after it whether a stream's first line has lost its beginning, as 1023 cut to 23.</summary>
internal sealed class FirstLine(HeldLine line, HeldReading[] following)
{
    private const int FewestWitnesses = 4;
    private const double Margin = 2;

    private readonly HeldReading _first = line.Reading!;

    /// <summary>Shorter than every later number, and far from them all. This overrules a quiet start.</summary>
    public bool LooksCut => following.Length > 0 && _first.FirstText.Start == 0
        && _first.FirstText.Length < following.Min(other => other.FirstText.Length) && !IsPlausible(_first.First) && CouldBeCompleted;

    /// <summary>
    /// A label that the later lines share stands before the number; or the number fits among the later ones,
    /// and would not with a sign or a digit put before it.
    /// </summary>
    public bool MustBeWhole => following.Length > 0 && (_first.FirstText.Start > 0
        || (following.Length >= FewestWitnesses && _first.FirstText.Length >= following.Min(other => other.FirstText.Length)
            && IsPlausible(_first.First) && !CouldBeCompleted));

    public bool FitsIn => following.Length == 0 || IsPlausible(_first.First);

    private ReadOnlySpan<byte> Text => line.Text.AsSpan(0, Math.Min(_first.FirstText.Length, line.Text.Length));

    private (double Least, double Most) Bounds
    {
        get
        {
            (double least, double most) = (following.Min(other => other.First), following.Max(other => other.First));
            return (least - (Margin * (most - least)), most + (Margin * (most - least)));
        }
    }

    private bool CouldBeCompleted
    {
        get
        {
            if (Text[0] is (byte)'-' or (byte)'+')
            {
                // Only an exponent's sign can follow other characters.
                return !Text.Contains((byte)'.') && !IsPlausible(_first.First);
            }

            // Without a point the cut may have fallen among the decimals; else the nearest completions are a minus and a leading 1.
            int digits = Text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and int end ? end : Text.Length;
            int exponent = Text.IndexOfAny("eE"u8) is >= 0 and int at && int.TryParse(Text[(at + 1)..], out int power) ? power : 0;
            bool lostItsPoint = !Text.Contains((byte)'.') && following.Any(other => !double.IsInteger(other.First));
            return lostItsPoint || Bounds.Least <= -_first.First || Bounds.Most >= _first.First + Math.Pow(10, digits + exponent);
        }
    }

    private bool IsPlausible(double value) => value >= Bounds.Least && value <= Bounds.Most;
}
