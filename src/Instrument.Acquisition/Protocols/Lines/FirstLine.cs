namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Judges by the lines after it whether a stream's first line has lost its beginning, as 1023 cut to 23.</summary>
internal sealed class FirstLine(HeldLine line, HeldReading[] following)
{
    public const int MinWitnesses = 4;

    private const double Margin = 2;

    private readonly HeldReading _first = line.Reading!;

    /// <summary>Shorter than every later number, and far from them all. This overrules a quiet start.</summary>
    public bool LooksCut => following.Length > 0 && _first.FirstText.Start == 0 && IsShorter && !FitsIn && CouldBeCompleted(Spread);

    /// <summary>
    /// A label that the later lines share, or a sign, stands before the number; or the number is what the later ones lead to expect,
    /// and would not be with a sign or a digit put before it.
    /// </summary>
    public bool MustBeWhole => following.Length > 0 && (_first.FirstText.Start > 0 || (IsSigned && HasPoint)
        || (following.Length >= MinWitnesses
            && (((HasPoint || !IsShorter) && OnlyFitsWhole(Spread)) || (StepBack is { } expected && OnlyFitsWhole(expected)))));

    public bool FitsIn => following.Length == 0 || Spread.Holds(_first.First);

    private ReadOnlySpan<byte> Text => line.Text.AsSpan(0, Math.Min(_first.FirstText.Length, line.Text.Length));

    private bool IsShorter => _first.FirstText.Length < following.Min(other => other.FirstText.Length);

    private bool IsSigned => Text[0] is (byte)'-' or (byte)'+';

    private bool HasPoint => Text.ContainsAny(".,"u8);

    private Bounds Spread => Bounds.Around([.. following.Select(other => other.First)]);

    /// <summary>Where the first number belongs if the later ones rise in even steps, as a counter or a clock does.</summary>
    private Bounds? StepBack
    {
        get
        {
            double[] steps = [.. following.Zip(following.Skip(1), (one, next) => next.First - one.First)];
            return steps.Min() > 0 && steps.Max() <= 1.5 * steps.Min()
                ? Bounds.Around([.. steps.Select(step => following[0].First - step)])
                : null;
        }
    }

    private bool OnlyFitsWhole(Bounds expected) => expected.Holds(_first.First) && !CouldBeCompleted(expected);

    private bool CouldBeCompleted(Bounds expected)
    {
        if (IsSigned)
        {
            // Only an exponent's sign can follow other characters.
            return !HasPoint && !expected.Holds(_first.First);
        }

        // Without a point the cut may have fallen among the decimals; else the nearest completions are a minus and a leading 1.
        int digits = Text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and int end ? end : Text.Length;
        int exponent = Text.IndexOfAny("eE"u8) is >= 0 and int at && int.TryParse(Text[(at + 1)..], out int power) ? power : 0;
        bool lostItsPoint = !HasPoint && following.Any(other => !double.IsInteger(other.First));
        return lostItsPoint || (expected.Least < 0 && expected.Least <= -_first.First)
            || expected.Most >= _first.First + Math.Pow(10, digits + exponent);
    }

    private readonly record struct Bounds(double Least, double Most)
    {
        public static Bounds Around(double[] values) =>
            new(values.Min() - (Margin * (values.Max() - values.Min())), values.Max() + (Margin * (values.Max() - values.Min())));

        public bool Holds(double value) => value >= Least && value <= Most;
    }
}
