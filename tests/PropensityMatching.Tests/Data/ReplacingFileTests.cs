using System.Diagnostics;

namespace PropensityMatching.Tests;

public sealed class ReplacingFileTests : IDisposable
{
    private const string Content = "x\n1\n";

    private static readonly StudyData Table = CsvText.Read(Content);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_relative_link_in_a_linked_folder_leads_where_the_system_says()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        Directory.CreateDirectory(At("store/run"));
        File.WriteAllText(At("store/out.csv"), "meant");
        File.WriteAllText(At("out.csv"), "unrelated");
        File.CreateSymbolicLink(At("store/run/latest.csv"), "../out.csv");
        Directory.CreateSymbolicLink(At("run"), "store/run");

        Table.WriteCsv(At("run/latest.csv"));

        File.ReadAllText(At("store/out.csv")).Should().Be(Content);
        File.ReadAllText(At("out.csv")).Should().Be("unrelated");
    }

    [Fact]
    public void A_dangling_link_is_written_through()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        File.CreateSymbolicLink(At("link.csv"), "new.csv");

        Table.WriteCsv(At("link.csv"));

        File.ReadAllText(At("new.csv")).Should().Be(Content);
        new FileInfo(At("link.csv")).LinkTarget.Should().Be("new.csv");
    }

    [Fact]
    public void An_error_names_the_caller_s_path() =>
        Assert.Throws<DirectoryNotFoundException>(() => Table.WriteCsv(At("absent/out.csv")))
            .Message.Should().Contain(Path.GetFullPath(At("absent/out.csv"))).And.NotContain(".tmp");

    [Fact]
    public void A_file_keeps_its_group_and_its_other_names()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        // Only a privileged user can choose any group, and another can choose among their own.
        string group = Environment.IsPrivilegedProcess ? "4321" : Run("id", "-G").Split(' ')[^1];
        File.WriteAllText(At("out.csv"), "an earlier and longer file");
        Run("chgrp", group, At("out.csv"));

        Table.WriteCsv(At("out.csv"));
        Run("stat", "-c", "%g", At("out.csv")).Should().Be(group);

        Run("ln", At("out.csv"), At("same.csv"));
        CsvText.Read("y\n22\n").WriteCsv(At("out.csv"));
        File.ReadAllText(At("same.csv")).Should().Be("y\n22\n");
        _folder.GetFiles().Should().HaveCount(2);
    }

    [Fact]
    public void A_replacement_that_fails_half_way_loses_nothing()
    {
        File.WriteAllText(At("out.csv"), "earlier");
        File.WriteAllText(At("draft"), "new");

        SafeFile.Replace(At("draft"), At("out.csv"), backup =>
        {
            File.Move(At("out.csv"), backup);
            throw new IOException("Unable to move the replacement file.");
        });

        File.ReadAllText(At("out.csv")).Should().Be("new");
        _folder.GetFiles().Should().ContainSingle();
    }

    [Fact]
    public void The_only_copy_is_kept_and_named()
    {
        File.WriteAllText(At("out.csv"), "earlier");
        File.WriteAllText(At("draft"), "new");

        IOException error = Assert.Throws<IOException>(() => SafeFile.Replace(At("draft"), At("out.csv"), _ =>
        {
            File.Delete(At("out.csv"));
            throw new IOException("Unable to move the replacement file.");
        }));

        error.Message.Should().Contain(At("draft"));
        File.ReadAllText(At("draft")).Should().Be("new");
    }

    [Theory]
    [InlineData("a\r\nb", "carriage return")]
    [InlineData("a\0b", "NUL")]
    public void A_cell_that_would_not_read_back_is_refused_before_the_file_is_touched(string cell, string flaw)
    {
        File.WriteAllText(At("out.csv"), "earlier");
        StudyData data = StudyData.Empty.WithColumn("note", new[] { "plain", cell });

        Assert.Throws<StudyDataException>(() => data.WriteCsv(At("out.csv")))
            .Message.Should().Match($"*'note'*{flaw}*row 2*");

        File.ReadAllText(At("out.csv")).Should().Be("earlier");
        _folder.GetFiles().Should().ContainSingle();
    }

    [Theory]
    [InlineData("dose;mg")]
    [InlineData("a|b|c")]
    [InlineData("a\tb")]
    public void A_delimiter_in_a_name_reads_back(string name)
    {
        StudyData data = StudyData.Empty.WithColumn("id", new[] { 1.0, 2, 4 }).WithColumn(name, new[] { 5.0, 6, 7 });

        StudyData read = CsvText.Read(CsvText.Write(data));

        read.ColumnNames.Should().Equal("id", name);
        read.Numbers(name).Should().Equal(5, 6, 7);
    }

    private static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        process.ExitCode.Should().Be(0);
        return output.Trim();
    }

    private string At(string name) => Path.Combine(_folder.FullName, name);
}
