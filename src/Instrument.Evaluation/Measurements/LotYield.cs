using Instrument.Core.Json;
using Instrument.Metrology.Verdicts;
using Instrument.Recording;
using static System.FormattableString;

namespace Instrument.Evaluation.Measurements;

/// <summary>
/// How a lot's items fared. An item goes by the latest measurement that stands of each of its channels, and passes only if every one of
/// those that has limits passed.
/// </summary>
/// <param name="Items">Those with a measurement that is not void.</param>
/// <param name="Passed">Those that passed.</param>
/// <param name="Failed">Those with a channel that failed.</param>
/// <param name="Undecided">The others that have limits.</param>
/// <param name="PassedFirstTime">Those that passed by the first measurement of each channel too.</param>
public sealed record LotYield(int Items, int Passed, int Failed, int Undecided, int PassedFirstTime)
{
    /// <summary>Those that no limits judged.</summary>
    public int NotJudged => Items - Passed - Failed - Undecided;

    /// <summary>The share of the judged items that passed; null if none was judged.</summary>
    public double? Rate => Items == NotJudged ? null : (double)Passed / (Items - NotJudged);

    /// <param name="measurements">Oldest first, of any verdict.</param>
    public static LotYield Of(IEnumerable<StoredMeasurement> measurements)
    {
        (Verdict? First, Verdict? Last)[] items =
        [
            .. measurements.Where(one => one is { Item: not null, Voided: null })
                .GroupBy(one => one.Item, (_, all) => all.GroupBy(one => one.Channel).ToArray())
                .Select(channels => (Judge(channels.Select(Enumerable.First)), Judge(channels.Select(Enumerable.Last)))),
        ];
        int Count(Verdict verdict) => items.Count(item => item.Last == verdict);

        return new(
            items.Length,
            Count(Verdict.Pass),
            Count(Verdict.Fail),
            Count(Verdict.Undecided),
            items.Count(item => item is (Verdict.Pass, Verdict.Pass)));
    }

    public override string ToString() => Rate is { } rate
        ? Invariant($"Yield {100 * rate:0.#} %: of {Items} items, {Passed} passed ({PassedFirstTime} the first time), {Failed} failed, ")
            + $"{Undecided} undecided, {NotJudged} without limits."
        : $"No yield: {(Items == 0 ? "no measurement names an item" : "no item was judged by limits")}.";

    private static Verdict? Judge(IEnumerable<StoredMeasurement> channels)
    {
        string[] verdicts = [.. channels.Select(one => one.IsDamaged ? Verdict.Undecided.Word() : one.Verdict).OfType<string>()];
        return verdicts switch
        {
            [] => null,
            _ when verdicts.Contains(Verdict.Fail.Word()) => Verdict.Fail,
            _ => verdicts.All(verdict => verdict == Verdict.Pass.Word()) ? Verdict.Pass : Verdict.Undecided,
        };
    }
}
