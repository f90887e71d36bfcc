using Instrument.Core;
using Instrument.Service.Budgets;
using Instrument.Service.Records;
using Instrument.Service.Results;

namespace Instrument.Service.Reports;

/// <summary>What a user adds to the readings, or overrides of what a recording knows.</summary>
internal sealed record ReportRequest
{
    public AnalysisSettings Analysis { get; init; } = new();

    public StandFacts? Stand { get; init; }

    public IReadOnlyList<TypeBTerm> Terms { get; init; } = [];

    public bool KeepsDataSheet { get; init; } = true;

    /// <summary>The options that gave those two, as they were typed.</summary>
    public IReadOnlyList<string> TermOptions { get; init; } = [];

    /// <summary>The readings with the type B terms asked for, and the options with which <c>analyze</c> gives them the same.</summary>
    public (StoredReadings Stored, string[] Options) WithTerms(StoredReadings stored)
    {
        (stored, string[] options) = WithStand(stored);
        return (Terms.Count > 0 || !KeepsDataSheet ? StoredBudgets.WithTerms(stored, Terms, KeepsDataSheet) : stored, [.. options, .. TermOptions]);
    }

    private (StoredReadings Stored, string[] Options) WithStand(StoredReadings stored)
    {
        try
        {
            return Stand?.File is var (path, definition) ? (StoredBudgets.WithStand(stored, definition), ["--stand", path]) : (stored, []);
        }
        catch (InputException mismatch)
        {
            // A stand whose channels are named otherwise still gives its details.
            return (stored with { Notes = stored.Notes with { Remarks = [.. stored.Notes.Remarks, $"No type B term was taken from the stand file. {mismatch.Message}"] } }, []);
        }
    }
}
