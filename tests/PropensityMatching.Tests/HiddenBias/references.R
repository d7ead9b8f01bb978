# Rscript tests/PropensityMatching.Tests/HiddenBias/references.R, from the repository's root. Run with R 4.2.2.
options(digits = 11)

# The extremes of a weighted mean, by trying every cut in the outcome.
d <- read.csv("data/lalonde.csv")
e <- fitted(glm(treat ~ age + educ + race + married + nodegree + re74 + re75, binomial, d,
                control = glm.control(epsilon = 1e-14)))
extremes <- function(arm, own, odds) {
  y <- d$re78[d$treat == arm]
  odds <- odds[d$treat == arm]
  range(sapply(c(1.5, 1 / 1.5), function(g) sapply(y, function(cut) weighted.mean(y, own + odds * ifelse(y > cut, g, 1 / g)))))
}
print(mean(d$re78[d$treat == 1]) - rev(extremes(0, 0, e / (1 - e))))
print(extremes(1, 1, (1 - e) / e) - rev(extremes(0, 1, e / (1 - e))))

# The yardstick of age.
shift <- qlogis(e) - predict(glm(treat ~ educ + race + married + nodegree + re74 + re75, binomial, d))
print(exp(c(max(abs(shift)), sqrt(mean(shift^2)))))

# An empirical null, and the tail of a new estimate of 0.9 with an error of 0.2 under flat priors.
y <- c(0.42, -0.10, 0.75, 0.31, 0.05, 0.58, 0.97, 0.22)
se <- c(0.10, 0.25, 0.20, 0.15, 0.30, 0.12, 0.40, 0.08)
fit <- optim(c(0, 0.3), function(p) -sum(dnorm(y, p[1], sqrt(p[2]^2 + se^2), log = TRUE)), control = list(reltol = 1e-15))$par
print(fit)
over <- function(f) integrate(Vectorize(function(s) {
  w <- 1 / (s^2 + se^2)
  m <- weighted.mean(y, w)
  prod(dnorm(y, m, sqrt(1 / w))) / sqrt(sum(w)) * f(s^2 + 1 / sum(w) + (m - fit[1])^2)
}), 0, Inf, rel.tol = 1e-10)$value
print(2 * over(function(v) pnorm(-(0.9 - fit[1]) / sqrt(v + 0.04))) / over(function(v) 1))

p <- c(0.04, 0.001, NA, 0.03, 0.6, 0.03, 0.012)
print(rbind(p.adjust(p, "holm"), p.adjust(p, "BH")))
