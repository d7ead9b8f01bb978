# The naive bootstrap and double resampling after 1:1 matching, as Wang et al. describe them, without the library.
# The design has strong overlap, no effect, and censoring on (0, 1).
library(survival)
set.seed(1)
size <- 1000

draw <- function() {
  x <- matrix(rexp(size * 6), size)
  rate <- 2 * rowSums(x) + 6
  hazard <- rexp(size)
  event <- 6 / rate
  for (step in 1:50) event <- event - (6 * log1p(2 * event) - rate * event + hazard) / (12 / (1 + 2 * event) - rate)
  censoring <- runif(size)
  cbind(rbinom(size, 1, plogis(-3 + rowSums(x) / 2)), pmin(event, censoring), event < censoring, x)
}

score_of <- function(data, treated) glm.fit(cbind(1, data[, 4:9]), treated, family = binomial())$fitted.values

nearest <- function(receivers, donors, score) {
  donors <- donors[order(score[donors])]
  donors[findInterval(score[receivers], (head(score[donors], -1) + score[donors][-1]) / 2) + 1]
}

weights_of <- function(data) {
  score <- score_of(data, data[, 1])
  arms <- split(1:size, data[, 1])
  1 + tabulate(c(nearest(arms[[1]], arms[[2]], score), nearest(arms[[2]], arms[[1]], score)), size)
}

cox <- function(data, weights) {
  coxph(Surv(data[, 2], data[, 3]) ~ data[, 1], weights = weights, ties = "breslow", robust = FALSE)
}

bootstrap <- function(data) var(replicate(50, {
  resampled <- data[sample(size, replace = TRUE), ]
  coef(cox(resampled, weights_of(resampled)))
}))

double_resampling <- function(data) {
  weights <- weights_of(data)
  fit <- cox(data, weights)
  influence <- c(residuals(fit, "score", weighted = FALSE)) * fit$var[1]
  score <- score_of(data, data[, 1])
  stratum <- ceiling(5 * rank(score) / size)
  distances <- as.matrix(dist(data[, 4:9]))
  arms <- lapply(0:1, function(arm) {
    own <- which(data[, 1] == arm)
    peer <- function(row) {
      peers <- own[stratum[own] == stratum[row]]
      if (row %in% own) row else peers[sample(length(peers), 1)]
    }
    list(own = own, stand_in = own[max.col(-distances[, own], "first")], weights = weights[sapply(1:size, peer)])
  })

  # Under normal multipliers, a replicate's variance is the sum of its squared terms.
  mean(replicate(30, {
    redrawn <- rbinom(size, 1, score)
    refitted <- score_of(data, redrawn)
    cubic <- outer(refitted, 0:3, "^")
    means <- sapply(arms, function(arm) cubic %*% lm.fit(cubic[arm$own, ], influence[arm$own])$coefficients)
    terms <- rowSums(means) + sapply(1:2, function(a) arms[[a]]$weights * (influence - means[, a])[arms[[a]]$stand_in])
    sum((terms[cbind(1:size, redrawn + 1)] - mean(terms[, 1] * (1 - refitted) + terms[, 2] * refitted))^2)
  }))
}

variances <- 1000 * replicate(60, {
  data <- draw()
  c(bootstrap = bootstrap(data), double_resampling = double_resampling(data))
})
print(rbind(mean_variance = rowMeans(variances), error = apply(variances, 1, sd) / sqrt(60)), digits = 3)
