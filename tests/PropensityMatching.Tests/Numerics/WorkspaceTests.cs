using System.Diagnostics;

namespace PropensityMatching.Tests;

public class WorkspaceTests
{
    [Fact]
    public void Under_test_an_array_is_NaN_before_it_is_written_and_after_it_is_returned()
    {
        double[] scratch = Arrays.Uninitialized<double>(5);
        scratch.Should().OnlyContain(value => double.IsNaN(value));

        Array.Fill(scratch, 1);
        Arrays.Return(scratch);

        scratch.Should().OnlyContain(value => double.IsNaN(value));
    }

    [Fact]
    public void Scratch_goes_once_to_a_step_that_asks_for_its_type_and_length()
    {
        var workspace = new Workspace();
        int[] scratch = new int[7];
        workspace.Keep(scratch);

        workspace.Take<int>(6).Should().BeNull();
        workspace.Take<uint>(7).Should().BeNull();
        workspace.Take<int>(7).Should().BeSameAs(scratch);
        workspace.Take<int>(7).Should().BeNull();
    }

    [Fact]
    public void Scratch_that_no_step_asks_for_does_not_pile_up()
    {
        var workspace = new Workspace();
        for (int length = 1; length <= 100; length++)
        {
            workspace.Keep(new double[length]);
        }

        Enumerable.Range(1, 100).Count(length => workspace.Take<double>(length) is not null).Should().Be(16);
    }

    [Fact]
    public void A_derivative_that_no_step_takes_up_is_a_fault()
    {
        var derivatives = new Derivatives(rows: 2);
        derivatives.Add(output: [1, 1], derivatives: [3, 4]);

        FluentActions.Invoking(() => derivatives.TermsThrough([])).Should().Throw<UnreachableException>();
    }
}
