using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>Turns the cells of one column into numbers in one unit.</summary>
internal sealed class ChannelCells
{
    public const double Empty = double.NegativeInfinity;
    public const double Overload = double.PositiveInfinity;

    private readonly NumberStyle _style;
    private readonly FileSource _source;
    private readonly bool _meansOhms;
    private readonly bool _unseen;
    private string? _unit;
    private string? _lastUnit;
    private string? _coupledUnit;
    private int _lastExponent;

    public ChannelCells(FileColumn column, List<SampleRow> rows, NumberStyle style, FileSource source)
    {
        Column = column;
        _style = style;
        _source = source;
        _unit = column.Unit ?? UnitInCells(column, rows);
        _unseen = rows.Count == 0;

        // In the Symbol font the letter W is Ω, and some meters' programs write it so.
        _meansOhms = _unit is [.., 'W'] && rows.Count > 0
            && column.StatusColumns.Exists(status => rows[0].Text(status).StartsWith("resist", StringComparison.OrdinalIgnoreCase));
    }

    public FileColumn Column { get; }

    public string? ShownUnit => string.IsNullOrEmpty(_unit) ? null : _meansOhms ? _unit[..^1] + "Ω" : FileSource.Printable(_unit);

    /// <summary>The value of a cell, given the unit that another column of its row names.</summary>
    public double Read(Cell cell, string? unitBeside, long line)
    {
        if (cell.Kind != CellKind.Number)
        {
            return cell.Kind == CellKind.Empty ? Empty : cell.Kind == CellKind.Overload ? Overload : double.NaN;
        }

        double value = _style.ValueOf(cell) ?? throw _source.Error(line, NumberStyle.Question(cell.Doubt));
        string? unit = cell.Unit ?? (unitBeside is null ? null : Spelt(unitBeside));
        if (string.IsNullOrEmpty(unit) || Math.Abs(value) > 9e37)
        {
            return value;
        }

        if (unit != _lastUnit)
        {
            RefuseOtherCoupling(unit, line);
            (_lastExponent, _lastUnit) = (ExponentOf(unit, line), unit);
        }

        return _lastExponent == 0 ? value : UnitTable.Scale(value, _lastExponent);
    }

    /// <summary>
    /// The unit that the sample's cells share, or its base where their prefixes differ. Bare numbers beside mV show none.
    /// </summary>
    public static string? UnitInCells(FileColumn column, List<SampleRow> rows)
    {
        if (column.UnitColumn < 0 && column.CellUnit is null)
        {
            return null;
        }

        string[] written = [.. rows
            .Where(row => row[column.Index].Kind == CellKind.Number)
            .Select(row => row[column.Index].Unit ?? (column.UnitColumn < 0 ? "" : Spelt(row.Text(column.UnitColumn))))
            .Distinct()];
        bool someAreBare = written.Contains("", StringComparer.Ordinal);
        written = Array.FindAll(written, unit => unit.Length > 0);

        // Bare prefixes, as in 4.7k, leave no unit; beside them m is milli.
        return written.Length == 0 ? null
            : Array.Exists(written, unit => UnitTable.Split(unit).Base.Length == 0) ? ""
            : someAreBare && Array.TrueForAll(written, unit => UnitTable.Split(unit).Exponent != 0) ? null
            : written.Length == 1 ? UnitTable.Symbol(written[0])
            : UnitTable.Split(written[0]).Base;
    }

    private static string Spelt(string unit) => WrittenUnit.Known(unit) ?? unit;

    // VDC and VAC are both volts, but not one quantity.
    private void RefuseOtherCoupling(string unit, long line)
    {
        if (unit is [_, .., 'A' or 'D' or 'a' or 'd', 'C' or 'c']
            && char.ToUpperInvariant((_coupledUnit ??= unit)[^2]) != char.ToUpperInvariant(unit[^2]))
        {
            throw _source.Error(
                line,
                $"this reading of {FileSource.Quote(Column.Name)} is in {FileSource.Quote(unit)}, "
                + $"but others are in {FileSource.Quote(_coupledUnit)}. "
                + "Take one part with --skip, or with --from and --to.");
        }
    }

    private int ExponentOf(string unit, long line)
    {
        ScaledUnit given =
            unit == "m" && _unit is not null && UnitTable.Split(_unit).Base != "m" ? new ScaledUnit("", -3) : UnitTable.Split(unit);
        if (given is { Exponent: 6, Base: "V" or "A" } && _unit is not null && UnitTable.Split(_unit).Exponent <= 0)
        {
            throw _source.Error(
                line,
                $"{FileSource.Quote(unit)} can be mega or, from a meter that writes only capitals, milli. Write m for milli, "
                + $"or name the unit in the header, as name [M{given.Base}].");
        }

        _unit ??= given.Exponent == 0 || (_unseen && given.Base.Length > 0) ? UnitTable.Symbol(unit) : given.Base.Length == 0 ? "" : null;
        if (_unit is not null && UnitTable.Split(_unit) is var own && (given.Base == own.Base || given.Base.Length == 0))
        {
            return given.Exponent - own.Exponent;
        }

        string before = string.IsNullOrEmpty(_unit) ? "have no unit" : $"are in {FileSource.Quote(_unit)}";
        throw _source.Error(line, $"this reading of {FileSource.Quote(Column.Name)} is in {FileSource.Quote(unit)}, but others {before}. "
            + "Name the unit in the header, as name [V], or take one part with --skip, or with --from and --to.");
    }
}
