namespace Instrument.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int NotMet = 1;
    public const int WrongInput = 2;
    public const int EquipmentFailed = 3;
}
