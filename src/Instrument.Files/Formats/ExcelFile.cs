using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Instrument.Core;
using Instrument.Files.Cells;

namespace Instrument.Files.Formats;

/// <summary>Excel workbooks: the sheet asked for, or else the one whose head holds the most numbers.</summary>
internal static class ExcelFile
{
    private const int RowsToCompare = 300;

    public static MeasurementTable Read(Stream stream, FileSource source)
    {
        // The library needs code pages even for workbooks that use none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RefuseIfHuge(stream, source);
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            int sheet = ChooseSheet(book, source);
            book.Reset();
            for (int i = 0; i < sheet; i++)
            {
                book.NextResult();
            }

            return ConvertedTable.Read($"Excel, sheet {FileSource.Quote(book.Name)}", Lines(book), source);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{source.Name}: is not an Excel workbook that can be read: it may be damaged, have a password, "
                + $"or be another kind of archive. {error.Message}",
                error);
        }
    }

    private static void RefuseIfHuge(Stream stream, FileSource source)
    {
        bool isZip = stream.ReadByte() == 'P';
        stream.Position = 0;
        if (isZip)
        {
            using ZipArchive archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > FileLimits.PackageBytes)
            {
                throw source.Error(
                    $"unpacks to more than {FileLimits.PackageBytes >> 30} GiB, the limit for a workbook. Save the sheet as CSV.");
            }
        }

        stream.Position = 0;
    }

    private static int ChooseSheet(IExcelDataReader book, FileSource source)
    {
        List<string> names = [];
        List<int> numbers = [];
        do
        {
            names.Add(FileSource.Printable(book.Name));
            numbers.Add(book.VisibleState is null or "visible" ? CountNumbers(book) : 0);
        }
        while (book.NextResult());

        if (source.Options.Sheet is { } wanted)
        {
            int named = names.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            return named >= 0 ? named
                : int.TryParse(wanted, out int number) && number >= 1 && number <= names.Count ? number - 1
                : throw source.Error($"--sheet: there is no sheet {FileSource.Quote(wanted)}. {Spelling.Hint(wanted, names)}");
        }

        int best = numbers.IndexOf(numbers.Max());
        if (numbers.Count(count => count > 0) > 1)
        {
            source.Remarks.Add(
                $"Several sheets hold numbers; '{names[best]}' was read. Pick another with --sheet: {string.Join(", ", names)}.");
        }

        return best;
    }

    private static int CountNumbers(IExcelDataReader book)
    {
        int count = 0;
        for (int row = 0; row < RowsToCompare && book.Read(); row++)
        {
            count += Cells(book)
                .Count(cell => cell is double or int || (cell is string text && WrittenValue.Parse(text).Kind == CellKind.Number));
        }

        return count;
    }

    private static IEnumerable<string> Lines(IExcelDataReader book)
    {
        while (book.Read())
        {
            yield return ConvertedTable.Line(Cells(book));
        }
    }

    private static IEnumerable<object?> Cells(IExcelDataReader book) =>
        Enumerable.Range(0, book.FieldCount).Select(column => (object?)book.GetValue(column));
}
