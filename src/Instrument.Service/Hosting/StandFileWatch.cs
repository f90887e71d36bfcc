using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Service.Configuration;

namespace Instrument.Service.Hosting;

/// <summary>
/// Notices edits of a stand file and of the profile files it names, by looking at their text: file events miss
/// network shares, swapped links and editors that save by renaming.
/// </summary>
/// <param name="path">The stand file.</param>
/// <param name="adjust">Puts the command line's choices over the file's.</param>
internal sealed class StandFileWatch(string path, Func<StandDefinition, StandDefinition> adjust)
{
    private string[] _files = [path];
    private string _loaded = "";
    private string _seen = "";

    public StandDefinition Load()
    {
        _loaded = _seen = Contents(_files);
        StandDefinition definition = StandDefinition.Load(path);
        string[] profiles = [.. definition.Devices.Select(device => device.Device.Profile.Yaml.File).Distinct().Where(File.Exists)];
        _files = [path, .. profiles];
        _loaded = _seen = definition.Text + Contents(profiles);
        return adjust(definition);
    }

    /// <summary>The new definition, once an edit has stood still from one call to the next: a file that is half saved may be valid.</summary>
    /// <exception cref="InputException">The edit is broken. It is not reported again.</exception>
    public StandDefinition? Edited()
    {
        string before = _seen;
        _seen = Contents(_files);
        return _seen == before && _seen != _loaded ? Load() : null;
    }

    private static string Contents(IEnumerable<string> files) => string.Concat(files.Select(file =>
    {
        try
        {
            return YamlFile.ReadText(file);
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }));
}
