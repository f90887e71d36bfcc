using System.Reactive;
using System.Reactive.Linq;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Engine.Timing;

namespace Instrument.Engine.StandFiles;

/// <summary>
/// Notices edits of a stand file and of the files that it names, by looking at their text: file events miss network shares,
/// swapped links and editors that save by renaming. Make it before the file is first loaded, so that no edit falls between.
/// </summary>
public sealed class StandFileWatch
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(500);
    private static readonly string[] FileKeys = ["profile", "file"];

    private readonly string _path;
    private readonly string _atStart;
    private (string Text, string[] Files) _named = ("", []);

    public StandFileWatch(string path)
    {
        _path = path;
        _atStart = Contents();
    }

    /// <summary>Fires once an edit has stood still from one look to the next, since a file that is half saved may be valid.</summary>
    public IObservable<Unit> Edits(TimeProvider time) => Observable.Interval(LookInterval, new ClockScheduler(time))
        .Select(_ => Contents())
        .Buffer(2, 1)
        .Where(looks => looks[0] == looks[^1])
        .Select(looks => looks[0])
        .StartWith(_atStart)
        .DistinctUntilChanged()
        .Skip(1)
        .Select(_ => Unit.Default);

    private static string TextOf(string file)
    {
        try
        {
            return YamlFile.ReadText(file);
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    private static IEnumerable<string> FilesIn(YamlValue value)
    {
        if (value.IsMap || value.IsList)
        {
            return (value.IsMap ? value.Entries() : value.Items()).SelectMany(FilesIn);
        }

        return FileKeys.Contains(value.Key) ? [value.FullPath()] : [];
    }

    // The files are taken from the text, not from a loaded stand: a broken profile must be watched until it is mended.
    private string Contents()
    {
        string text = TextOf(_path);
        if (text != _named.Text)
        {
            _named = (text, NamedFiles(text));
        }

        return string.Join('\0', _named.Files.Where(File.Exists).Select(TextOf).Prepend(text));
    }

    private string[] NamedFiles(string text)
    {
        try
        {
            return [.. FilesIn(YamlFile.Parse(text, _path)).Distinct()];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
