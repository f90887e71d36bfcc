using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Core.Text;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Setup;

/// <summary>Changes the stand file, whole or not at all. The stand then follows the file, as after any other edit.</summary>
/// <param name="path">The file, which need not exist yet.</param>
/// <param name="parse">Checks a text as the service would.</param>
public sealed class StandFileEditor(string path, Func<string, StandDefinition> parse)
{
    /// <summary>Stands for a file that has not been made yet.</summary>
    public const string Empty = "# The stand file. Change it here, or under Set-up in the dashboard.\ndevices: []\n";

    private readonly Lock _writing = new();

    internal static string VersionOf(string text) => Digest.Of(text);

    internal string Read() => File.Exists(path) ? YamlFile.ReadText(path) : Empty;

    internal StandDefinition Parse(string text) => parse(text);

    /// <summary>For a text that the user never sees, whose lines therefore say nothing.</summary>
    internal StandDefinition ParseDraft(string text)
    {
        try
        {
            return parse(text);
        }
        catch (InputException wrong)
        {
            throw new InputException(Regex.Replace(wrong.Message, $@"^{Regex.Escape(path)}:\d+: ", ""), wrong);
        }
    }

    /// <param name="version">Of the text that the user saw.</param>
    /// <param name="change">Makes the new text.</param>
    internal void Change(string version, Func<string, string> change)
    {
        lock (_writing)
        {
            string edited = change(Unchanged(version));
            ParseDraft(edited);
            try
            {
                Write(edited, version);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new EquipmentException($"The stand file could not be written, and is as it was. {error.Message}", error);
            }
        }
    }

    private string Unchanged(string version) => Read() is var text && VersionOf(text) == version
        ? text
        : throw new HttpProblemException(
            StatusCodes.Status409Conflict,
            "The stand file was changed meanwhile, so nothing was saved. Close this form, and open it again.");

    private void Write(string text, string version)
    {
        FileInfo file = new(new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName);
        if (file is { Exists: true, IsReadOnly: true })
        {
            throw new UnauthorizedAccessException("It is read-only.");
        }

        bool hasReturns = file.Exists && File.ReadAllBytes(file.FullName).Contains((byte)'\r');
        string draft = $"{file.FullName}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (FileStream stream = new(draft, FileMode.CreateNew))
            {
                if (file.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, file.UnixFileMode);
                }

                stream.Write(System.Text.Encoding.UTF8.GetBytes(hasReturns ? text.Replace("\n", "\r\n", StringComparison.Ordinal) : text));
                stream.Flush(flushToDisk: true);
            }

            // Checking and flushing took time, in which an editor may have saved.
            Unchanged(version);
            File.Move(draft, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
