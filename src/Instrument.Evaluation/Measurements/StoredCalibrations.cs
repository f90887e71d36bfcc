using Instrument.Metrology.Calibration;
using Instrument.Recording;

namespace Instrument.Evaluation.Measurements;

public static class StoredCalibrations
{
    /// <summary>With the state as found, where it is one as left.</summary>
    public static CalibrationRecord Find(MeasurementStore store, long id)
    {
        StoredCalibration stored =
            store.Calibrations(id: id).FirstOrDefault() ?? throw new NotStoredException($"There is no calibration {id}.");
        CalibrationRecord record = Read(store, stored);
        return record.Header.AsFound is { } found && found < id
            ? record with { AsFound = Find(store, found) with { AsFound = null } }
            : record;
    }

    /// <summary>Oldest first, each without its state as found.</summary>
    public static IEnumerable<CalibrationRecord> List(MeasurementStore store, string? item = null) =>
        store.Calibrations(item).Select(one => Read(store, one));

    private static CalibrationRecord Read(MeasurementStore store, StoredCalibration stored) =>
        CalibrationRecord.Parse(stored.Id, stored.Document, store.Points(stored.Id));
}
