namespace PropensityMatching;

/// <summary>The formula of an outcome regression, split by what its terms have to do with the treatment.</summary>
/// <param name="Covariates">The terms without the treatment.</param>
/// <param name="Modifiers">What the treatment is multiplied by: the terms with which its effect varies.</param>
internal sealed record TreatmentInteractions(Formula Covariates, Formula Modifiers)
{
    /// <exception cref="InvalidOperationException">An interaction is not the treatment times another term.</exception>
    public static TreatmentInteractions Of(Formula formula, string treatment)
    {
        if (!formula.Columns.Contains(treatment))
        {
            return new TreatmentInteractions(formula, Formula.OfTerms([]));
        }

        bool IsTreatment(FormulaVariable variable) => variable.Columns.Contains(treatment);
        if (formula.Variables.Where(IsTreatment).FirstOrDefault(own => own.Columns.Distinct().Count() > 1) is { } mixed)
        {
            throw new InvalidOperationException(
                $"{Wording.Quote(mixed.Label)} computes with the treatment. Write an interaction as {treatment}:x.");
        }

        var covariates = Formula.OfTerms(formula.Products.Where(term => !term.Any(IsTreatment)));
        var modifiers = Formula.OfTerms(
            formula.Products
                .Where(term => term.Any(IsTreatment))
                .Select(term => Array.FindAll(term, variable => !IsTreatment(variable)))
                .Where(rest => rest.Length > 0));

        // Without its main effect, a term would count in whichever arm happens to be coded 1.
        string[] lacking = [.. modifiers.Terms.Where((_, term) => !covariates.Has(modifiers.Products[term]))];
        return lacking.Length == 0
            ? new TreatmentInteractions(covariates, modifiers)
            : throw new InvalidOperationException(
                $"The outcome regression has {Phrases.Names(lacking)} only in an interaction with the treatment. Add "
                    + $"the term itself, or write {treatment} * {lacking[0]}.");
    }
}
