# Lin, Ni and Lu state that 20% are treated, which their printed constants do not give, and that three rates censor
# 20%, 40% and 60% at beta = 0. This solves for two designs that come close, reading those as shares of the treated.
set.seed(1)
size <- 1e6
normals <- matrix(rnorm(size * 10), size)
hazards <- rexp(size)
rates <- c(0.0051, 0.0142, 0.0467)

design <- function(binary) {
  x <- normals
  x[, binary] <- sweep(pnorm(normals[, binary]), 2, c(0.2, 0.4, 0.6, 0.8, 0.5), "<")
  list(
    log_odds = c(x[, 1:7] %*% log(c(1.2, 1.1, 1.4, 1.2, 1.6, 1.3, 1.8))),
    log_hazard = c(x %*% c(1, 0, 0, 1.2, 0, 1.4, 1.6, 1.6, 1.4, 1.2)))
}

shares <- function(design, intercept, scale = 1, shift = 0) {
  score <- plogis(intercept + design$log_odds)
  time <- pmin(100, hazards / exp(-6 + shift + scale * design$log_hazard))
  censored <- sapply(rates, function(rate) weighted.mean(1 - exp(-rate * time), score))
  c(intercept = intercept, scale = scale, shift = shift, treated = mean(score), censored = censored)
}

intercept_of <- function(design) uniroot(function(a) mean(plogis(a + design$log_odds)) - 0.2, c(-4, 0), tol = 1e-6)$root

printed <- design(c(1, 3, 5, 7, 9))
reordered <- design(1:5)
intercept <- intercept_of(printed)
solved <- optim(c(1, 0), function(p) sum((tail(shares(printed, intercept, p[1], p[2]), 3) - c(0.2, 0.4, 0.6))^2))$par
print(digits = 4, rbind(
  printed = shares(printed, -1.95),
  rescaled = shares(printed, intercept, solved[1], solved[2]),
  reordered = shares(reordered, intercept_of(reordered))))
