# The design of Lin, Ni and Lu as printed, without censoring, drawn and fitted without the library.
library(survival)
set.seed(1)
tau <- 100

draw <- function(size, effect, shape, scale) {
  x <- matrix(rnorm(size * 10), size, dimnames = list(NULL, paste0("x", 1:10)))
  x[, c(1, 3, 5, 7, 9)] <- sapply(c(0.2, 0.4, 0.6, 0.8, 0.5), function(p) rbinom(size, 1, p))
  treated <- rbinom(size, 1, plogis(-1.95 + x[, 1:7] %*% log(c(1.2, 1.1, 1.4, 1.2, 1.6, 1.3, 1.8))))
  baseline <- rexp(size, exp(x %*% c(1, 0, 0, 1.2, 0, 1.4, 1.6, 1.6, 1.4, 1.2)))
  if_treated <- (baseline / scale / exp(effect))^(1 / shape)
  if_control <- baseline / exp(-6)
  time <- ifelse(treated == 1, if_treated, if_control)
  data.frame(x, treated, time, gain = pmin(if_treated, tau) - pmin(if_control, tau))
}

robust <- function(x, y, weights) {
  bread <- solve(crossprod(x, weights * x))
  coefficients <- bread %*% crossprod(x, weights * y)
  c(coefficients[2], sqrt(sum((x %*% bread[, 2] * weights * (y - x %*% coefficients))^2)))
}

# Without censoring a restricted mean is a plain mean, so no survival method is needed.
fit <- function(data) {
  score <- fitted(glm(treated ~ x1 + x2 + x3 + x4 + x5 + x6 + x7, binomial, data))
  odds <- ifelse(data$treated == 1, 1, score / (1 - score))
  restricted <- pmin(data$time, tau)
  pairs <- Matching::Match(Tr = data$treated, X = score, replace = FALSE, ties = FALSE)
  gaps <- restricted[pairs$index.treated] - restricted[pairs$index.control]
  regressors <- model.matrix(~ treated + x1 + x4 + x6 + x7 + x8 + x9 + x10, data)
  cox <- coxph(Surv(time) ~ regressors[, -1], data, odds, robust = TRUE, timefix = FALSE)
  cbind(
    matched = c(mean(gaps), sd(gaps) / sqrt(length(gaps))),
    regression = robust(regressors, restricted, 1),
    weighted = robust(regressors[, 1:2], restricted, odds),
    Cox = c(coef(cox)[1], sqrt(cox$var[1, 1])))
}

report <- function(effect, shape, scale) {
  population <- draw(5e5, effect, shape, scale)
  att <- mean(population$gain[population$treated == 1])
  truth <- c(att, mean(population$gain), att, effect)
  fits <- replicate(200, fit(draw(2500, effect, shape, scale)))
  cat("Effect", effect, "share treated", mean(population$treated), "\n")
  print(digits = 4, rbind(
    percent_bias = 100 * (rowMeans(fits[1, , ]) / truth - 1),
    sd = apply(fits[1, , ], 1, sd),
    mean_se = rowMeans(fits[2, , ])))
}

report(-2, 1, exp(-6))
report(-2, 1.5, 1.23e-4)
