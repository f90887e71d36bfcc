using System.Globalization;
using System.Text.RegularExpressions;
using Instrument.Core.Yaml;

namespace Instrument.Simulators.Instruments.Sources;

/// <summary>The commands of one family of sources, as regular expressions that a whole command must match.</summary>
/// <param name="Identity">The answer to *IDN?.</param>
/// <param name="Set">Sets the level, which is its group <c>v</c>; the group <c>u</c> is a unit, if it has one.</param>
/// <param name="On">Switches the output on.</param>
/// <param name="Off">Switches it off.</param>
public sealed record SourceModel(string Identity, string Set, string On, string Off)
{
    private const string Value = @"(?<v>[-+]?[\d.]+(E[-+]?\d+)?)";
    private const string Keithley = "KEITHLEY INSTRUMENTS";

    public static readonly IReadOnlyDictionary<string, SourceModel> All = new Dictionary<string, SourceModel>
    {
        ["fluke-5522a"] = new("FLUKE,5522A,5248000,1.0+1.3+1.8", $"OUT {Value} (?<u>V|A|OHM)(, 0 HZ)?", "OPER", "STBY")
        {
            Accepted = "REMOTE|LOCAL",
            ErrorQuery = @"ERR\?",
            StandbyAbove = 33,
            Queries = [(@"OUT\?", source => $"{Exponent(source, 7)},{source.Unit},0E+00,0,0.00E+00"), (@"OPER\?", OneOrZero)],
        },
        ["fluke-5720a"] = new("FLUKE,5720A,7000001,1.4+B+*", $"OUT {Value} (?<u>V|A), 0 HZ", "OPER", "STBY")
        {
            Accepted = "REMOTE|LOCAL",
            ErrorQuery = @"FAULT\?",
            NeedsRemote = true,
            StandbyAbove = 22,
            Queries = [(@"OUT\?", source => $"{Exponent(source, 7)},{source.Unit},0"), (@"ISR\?", source => source.IsOn ? "6145" : "2048")],
        },
        ["keithley-2400"] = Scpi($"{Keithley} INC.,MODEL 2400,1248014,C30   Mar 17 2006 09:29:29/A02  /K/J", "SOUR:(VOLT|CURR)") with
        {
            Accepted = $"SYST:LOC|SOUR:FUNC (VOLT|CURR)|SENS:(VOLT|CURR):PROT {Value}",
        },
        ["keithley-2450"] = Scpi(
            $"{Keithley},MODEL 2450,04488850,1.7.3c", "SOUR:(VOLT|CURR)", (@"\*LANG\?", _ => "SCPI"),
            (@"SOUR:(VOLT:I|CURR:V)LIM:TRIP\?", _ => "0")) with
        {
            Accepted = $"SOUR:FUNC (VOLT|CURR)|SOUR:(VOLT:I|CURR:V)LIM {Value}",
        },
        ["yokogawa-gs200"] = Scpi("YOKOGAWA,GS210,91T621492,2.02", "SOUR:LEV") with
        {
            Accepted = $"SOUR:FUNC (VOLT|CURR)|SOUR:(RANG|PROT:CURR|PROT:VOLT) {Value}",
        },
        ["rigol-dp832"] = Scpi("RIGOL TECHNOLOGIES,DP832,DP8C174504862,00.01.14", "SOUR:VOLT") with
        {
            Accepted = $"INST:NSEL [123]|SOUR:CURR {Value}",
            Queries = [(@"SOUR:VOLT\?", source => Fixed(source, "F3")), (@"OUTP\?", source => source.IsOn ? "ON" : "OFF"),
                (@"OUTP:MODE\?", _ => "CV")],
        },
        ["siglent-spd3303x"] = new(
            "Siglent Technologies,SPD3303X,SPD3XIDQ4R3481,1.01.01.02.05,V3.0", $"CH1:VOLT {Value}", "OUTP CH1,ON", "OUTP CH1,OFF")
        {
            Accepted = $"CH1:CURR {Value}",
            Queries = [(@"CH1:VOLT\?", source => Fixed(source, "F3")), (@"SYST:STAT\?", source => source.IsOn ? "0x14" : "0x4")],
        },
        ["korad-ka3005p"] = new("KORAD KA3005P V5.8 SN:03379314", @"VSET1:(?<v>\d\d\.\d\d)", "OUT1", "OUT0")
        {
            Accepted = @"ISET1:\d\.\d{3}",
            Ending = "",
            Queries = [(@"VSET1\?", source => Fixed(source, "00.00")), (@"STATUS\?", source => source.IsOn ? "Q" : "\u0011")],
        },
        ["keysight-e3631a"] = Scpi(
            "HEWLETT-PACKARD,E3631A,0,3.2-6.0-2.0", "VOLT") with
        { Accepted = $"SYST:(REM|LOC)|INST:NSEL [123]|CURR {Value}" },
        ["keysight-e36312a"] = new(
            "Keysight Technologies,E36312A,MY59002391,2.1.0-1.0.4-1.12", $@"VOLT {Value},\(@\d\)", @"OUTP 1,\(@\d\)", @"OUTP 0,\(@\d\)")
        {
            Accepted = $@"CURR {Value},\(@\d\)",
            Queries = [(@"VOLT\? \(@\d\)", source => Exponent(source, 8)), (@"OUTP\? \(@\d\)", OneOrZero)],
        },
    };

    /// <summary>Commands that change nothing which the simulator keeps.</summary>
    public string Accepted { get; init; } = "";

    public string ErrorQuery { get; init; } = @"SYST:ERR\?";

    public IReadOnlyList<(string Query, Func<BenchSource, string> Answer)> Queries { get; init; } = [];

    public string Ending { get; init; } = "\r\n";

    /// <summary>On a serial line it ignores commands until it is sent REMOTE.</summary>
    public bool NeedsRemote { get; init; }

    /// <summary>Going above this level switches the output off.</summary>
    public double StandbyAbove { get; init; } = double.PositiveInfinity;

    /// <summary>A source that obeys a user's own profile. It reports its state as 1 or 0, and its set point as a bare number.</summary>
    public static SourceModel Of(YamlValue profile)
    {
        YamlValue[] outputs = [.. profile.Required("outputs").Entries()];
        string set = Regex.Replace(AnyOf(outputs.SelectMany(output => output["set"].OneOrMany())), @"\\\{value[^}]*\}", _ => Value);
        string identity = profile["simulator"]?["identity"]?.Text() ?? $"Simulated,{profile["identity"]?.Text() ?? "source"},0,1.0";
        return new SourceModel(
            identity, set, AnyOf(profile["enable"].OneOrMany().TakeLast(1)), AnyOf(profile["safe"].OneOrMany().TakeLast(1)))
        {
            Accepted = "[^?]*",
            ErrorQuery = AnyOf(profile["errors"].OneOrMany()),
            Queries =
            [
                (AnyOf(outputs.SelectMany(output => output["get"].OneOrMany())), source => Exponent(source, 8)),
                (AnyOf(profile["state"]?["query"].OneOrMany() ?? []), OneOrZero),
                (AnyOf(profile["query"].OneOrMany()), source => source.IsOn ? Exponent(source, 8) : "0"),
            ],
        };
    }

    private static string AnyOf(IEnumerable<YamlValue> commands) =>
        string.Join(
            '|', commands.Select(command => Regex.Escape((command.IsMap ? command.Required("send") : command).Text().TrimStart(':'))));

    private static SourceModel Scpi(string identity, string level, params (string, Func<BenchSource, string>)[] more) =>
        new(identity, $"{level} {Value}", "OUTP (ON|1)", "OUTP (OFF|0)")
        {
            Queries = [($@"{level}\?", source => Exponent(source, 6)), (@"OUTP\?", OneOrZero), .. more],
        };

    private static string OneOrZero(BenchSource source) => source.IsOn ? "1" : "0";

    private static string Exponent(BenchSource source, int decimals) => Fixed(source, $"0.{new string('0', decimals)}E+00");

    private static string Fixed(BenchSource source, string format) => source.Level.ToString(format, CultureInfo.InvariantCulture);
}
