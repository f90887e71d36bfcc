using Instrument.Core;

namespace Instrument.Cli;

internal static class OutputFile
{
    /// <summary>
    /// The file gets its name only when it is whole, so that a full disk or Ctrl+C leaves nothing that looks finished. A dash is standard
    /// output.
    /// </summary>
    public static async Task Write(string output, Func<Stream, Task> write)
    {
        if (output == "-")
        {
            await write(Console.OpenStandardOutput());
            return;
        }

        string partial = $"{output}.{Environment.ProcessId}.partial";
        FileStream file = Create(partial, output);
        try
        {
            await using (file)
            {
                await write(file);
            }

            File.Move(partial, output, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EquipmentException(
                $"'{output}' was not written. {Cause(error, partial, output)} Check that the disk has room, "
                + "and that no other program has the file open.",
                error);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static FileStream Create(string partial, string output)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(output));
        if (Directory.Exists(output) || !Directory.Exists(folder))
        {
            throw new InputException(Directory.Exists(output)
                ? $"--output: '{output}' is a folder. Name a file."
                : $"--output: the folder '{folder}' does not exist. Create it, or name a file in another.");
        }

        try
        {
            return File.Create(partial);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"--output: no file can be made in '{folder}'. "
                + $"{Cause(error, partial, output)} Name a file in a folder that you may write to.",
                error);
        }
    }

    // The user never gave the partial file's name.
    private static string Cause(Exception error, string partial, string output) =>
        error.Message.Replace(Path.GetFileName(partial), Path.GetFileName(output), StringComparison.Ordinal).TrimEnd('.') + ".";
}
