# The design of Lin, Ni and Lu as printed, with no effect, drawn and fitted without the library.
library(survival)
set.seed(1)
size <- 2500
tau <- 100

draw <- function(censoring_rate) {
  x <- matrix(rnorm(size * 10), size, dimnames = list(NULL, paste0("x", 1:10)))
  x[, c(1, 3, 5, 7, 9)] <- sapply(c(0.2, 0.4, 0.6, 0.8, 0.5), function(p) rbinom(size, 1, p))
  treated <- rbinom(size, 1, plogis(-1.95 + x[, 1:7] %*% log(c(1.2, 1.1, 1.4, 1.2, 1.6, 1.3, 1.8))))
  event <- rexp(size, exp(-6 + x %*% c(1, 0, 0, 1.2, 0, 1.4, 1.6, 1.6, 1.4, 1.2)))
  censoring <- rexp(size, censoring_rate)
  data.frame(x, treated, time = pmin(event, censoring), status = event < censoring)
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
  cox <- coxph(Surv(time, status) ~ regressors[, -1], data, odds, robust = TRUE, timefix = FALSE)
  cbind(
    matched = c(mean(gaps), sd(gaps) / sqrt(length(gaps))),
    regression = robust(regressors, restricted, 1),
    weighted = robust(regressors[, 1:2], restricted, odds),
    Cox = c(coef(cox)[1], sqrt(cox$var[1, 1])))
}

fits <- replicate(200, fit(draw(1e-8)))
print(rbind(sd = apply(fits[1, , ], 1, sd), mean_se = rowMeans(fits[2, , ])), digits = 4)
cat("Share treated:", mean(replicate(200, mean(draw(1e-8)$treated))), "\n")
