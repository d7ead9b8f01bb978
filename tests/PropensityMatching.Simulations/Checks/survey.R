# One POP1 population of Lee, Yang and Rui, drawn and fitted without the library, with a variant of PSRA.
set.seed(1)
cluster_of <- rep(1:200, each = 5000)
shifts <- matrix(rnorm(60, sd = 0.35), 10)[rep(1:10, each = 20), ] + rnorm(1200, sd = 0.25)
x <- shifts[cluster_of, ] + rnorm(6e6)
slopes <- c(2.5, -2, 1.75, -1.25, 1.5, 1.1)
treated <- rbinom(1e6, 1, plogis(qlogis(0.0329) + x %*% log(c(1.1, 1.25, 1.5, 1.75, 2, 2.5))))
effect <- 1 + 0.2 * x[, 1:3] %*% slopes[1:3]
y <- x %*% slopes + treated * effect + rnorm(1e6)
att <- mean(effect[treated == 1])

draw <- function() {
  sizes <- rep(c(150, 140, 130, 120, 110, 90, 80, 70, 60, 50), each = 5)
  clusters <- c(sapply(0:9, function(stratum) 20 * stratum + sample(20, 5)))
  rows <- unlist(Map(function(cluster, size) 5000 * (cluster - 1) + sample(5000, size), clusters, sizes))
  list(x = cbind(1, x[rows, ]), z = treated[rows], y = y[rows], w = rep(2e4 / sizes, sizes), cluster = rep(1:50, sizes))
}

score_of <- function(s, w, weighted) {
  glm.fit(s$x, s$z, if (weighted) w / mean(w) else w / s$w, family = quasibinomial())$fitted.values
}
odds <- function(s, score) ifelse(s$z == 1, 1, score / (1 - score))
slope <- function(s, w, covariate = NULL) unname(lm.wfit(cbind(1, s$z, covariate), s$y, w)$coefficients[2])

estimate <- function(s, w, score) c(
  IPTW = slope(s, w * odds(s, score)),
  PSRA = slope(s, w, score),
  PSRA_with_odds = slope(s, w * odds(s, score), score))

jackknife <- function(s, weighted, refit) {
  score <- score_of(s, s$w, weighted)
  replicates <- sapply(1:50, function(dropped) {
    w <- s$w * ifelse((s$cluster - 1) %/% 5 == (dropped - 1) %/% 5, 5 / 4 * (s$cluster != dropped), 1)
    estimate(s, w, if (refit) score_of(s, w, weighted) else score)
  })
  4 / 5 * rowSums((replicates - estimate(s, s$w, score))^2)
}

for (weighted in c(FALSE, TRUE)) {
  samples <- replicate(500, draw(), simplify = FALSE)
  estimates <- sapply(samples, function(s) estimate(s, s$w, score_of(s, s$w, weighted)))
  variance <- apply(estimates, 1, var)
  excess <- function(refit) 100 * (rowMeans(sapply(samples[1:30], jackknife, weighted, refit)) / variance - 1)
  cat(if (weighted) "PS2" else "PS1", "\n")
  print(rbind(percent_bias = 100 * (rowMeans(estimates) / att - 1), variance), digits = 3)
  print(rbind(full_jackknife = excess(TRUE), shortcut_jackknife = excess(FALSE)), digits = 3)
}
