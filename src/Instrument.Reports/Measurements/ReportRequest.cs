using Instrument.Core;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;

namespace Instrument.Reports.Measurements;

/// <summary>What a user adds to the readings, or overrides of what a recording knows.</summary>
public sealed record ReportRequest
{
    public AnalysisSettings Analysis { get; init; } = new();

    public StandFacts? Stand { get; init; }

    public IReadOnlyList<TypeBTerm> Terms { get; init; } = [];

    public bool KeepsDataSheet { get; init; } = true;

    /// <summary>The options that gave those two, as they were typed.</summary>
    public IReadOnlyList<string> TermOptions { get; init; } = [];

    /// <summary>The readings with the type B terms asked for, and the options with which <c>analyze</c> gives them the same.</summary>
    public (Dataset Stored, string[] Options) WithTerms(Dataset stored)
    {
        (stored, string[] options) = WithStand(stored);
        return (Terms.Count > 0 || !KeepsDataSheet ? DatasetBudgets.WithTerms(stored, Terms, KeepsDataSheet) : stored, [.. options, .. TermOptions]);
    }

    private (Dataset Stored, string[] Options) WithStand(Dataset stored)
    {
        try
        {
            return Stand?.File is var (path, errors) ? (DatasetBudgets.WithStand(stored, errors), ["--stand", path]) : (stored, []);
        }
        catch (InputException mismatch)
        {
            // A stand whose channels are named otherwise still gives its details.
            string remark = $"No type B term was taken from the stand file. {mismatch.Message}";
            return (stored with { Notes = stored.Notes with { Remarks = [.. stored.Notes.Remarks, remark] } }, []);
        }
    }
}
