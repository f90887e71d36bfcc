using Instrument.Core;

namespace Instrument.Engine.Definitions;

/// <summary>A stand's definition is wrong at one place, which a reader of files turns into a line.</summary>
/// <param name="problem">What is wrong, and what to do.</param>
/// <param name="path">The keys and list positions, from 0, that lead there in a stand file.</param>
internal sealed class DefinitionException(string problem, params object[] path) : InputException($"{string.Join('.', path)}: {problem}")
{
    public string Problem => problem;

    public IReadOnlyList<object> Path => path;
}
