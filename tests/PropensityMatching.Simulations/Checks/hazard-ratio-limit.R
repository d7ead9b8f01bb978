# What an unconfounded Cox model converges to when the nominal log hazard ratio is 0.5, by quadrature. The generator's
# conditional survival function exceeds 1 for small covariates, and capping it changes the marginal curves.
totals <- qgamma(ppoints(2000), 6)
times <- seq(0, 0.7, length.out = 2001)
survival <- function(rate) sapply(times, function(t) mean(pmin(1, (1 + 2 * t)^6 * exp(-(2 * totals + rate) * t))))
control <- survival(6)
treated <- survival(6 * exp(0.5))
middle <- function(values) (values[-1] + head(values, -1)) / 2

score <- function(beta) {
  share <- middle(exp(beta) * treated / (control + exp(beta) * treated))
  sum(middle(1 - times / 0.7) * (diff(treated) * (1 - share) - diff(control) * share))
}
print(uniroot(score, c(0, 1), tol = 1e-8)$root)
