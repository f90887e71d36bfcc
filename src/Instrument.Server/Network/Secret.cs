using Instrument.Core;

namespace Instrument.Server.Network;

/// <summary>A token or a password. It lives in a file of its own or in the environment, because the stand file is recorded.</summary>
public static class Secret
{
    public static string? Read(string? file, string variable)
    {
        try
        {
            string? secret = (file is null ? Environment.GetEnvironmentVariable(variable) : File.ReadAllText(file))?.Trim();
            return !string.IsNullOrEmpty(secret) ? secret : file is null ? null : throw new InputException(
                $"{file}: the file is empty. Put the secret in it.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{file}: cannot be read. {error.Message}", error);
        }
    }
}
