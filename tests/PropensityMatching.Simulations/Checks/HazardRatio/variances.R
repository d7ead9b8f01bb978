# The three variances after matching. `fit` has the data, regressors, score, neighbours, shares and influence.

# Appendix B to the letter, but for the sign in c: every row takes the two nearest rows of each arm, whatever M is.
asymptotic <- function(fit) with(fit, {
  gap <- function(values, arm) values[neighbours[[arm]][, 1], ] - values[neighbours[[arm]][, 2], ]
  gaps <- sapply(1:2, gap, values = cbind(influence))
  imputed <- influence[neighbours[[1]][, 1]] + influence[neighbours[[2]][, 1]]
  known_score <- sum(imputed^2 + (shares + shares^2) * gaps[cbind(1:size, data$treated + 1)]^2 / 2)
  loading <- colSums(gap(regressors, 2) * gaps[, 2] * (1 - score) - gap(regressors, 1) * gaps[, 1] * score) / 2
  known_score - sum(loading * solve(crossprod(regressors, score * (1 - score) * regressors), loading))
})

# Step 0: a row's weight in the other arm is that of a peer in its stratum. Without enough peers it is 1.
potential_weights <- function(fit, strata, fewest_peers) {
  stratum <- ceiling(strata * rank(fit$score, ties.method = "first") / size)
  sapply(arms_of(fit$data), function(arm) {
    shares <- numeric(size)
    for (peers in split(arm, stratum[arm])) {
      rows <- which(stratum == stratum[peers[1]])
      if (length(peers) >= fewest_peers) shares[rows] <- fit$shares[peers[sample(length(peers), length(rows), TRUE)]]
    }
    1 + replace(shares, arm, fit$shares[arm])
  })
}

# Steps 1 to 4. Under normal multipliers, a replicate's variance is the sum of its squared terms.
double_resampling <- function(fit, redraws, weights, degree, refits_means) mean(sapply(redraws, function(redraw) {
  powers <- function(score) outer((score - mean(fit$score)) / sd(fit$score), 0:degree, "^")
  evaluated <- powers(redraw$score)
  fitted_on <- if (refits_means) evaluated else powers(fit$score)
  means <- sapply(arms_of(fit$data), function(arm) evaluated %*% .lm.fit(fitted_on[arm, ], fit$influence[arm])$coef)
  terms <- rowSums(means) + weights * sapply(1:2, function(arm) (fit$influence - means[, arm])[fit$stand_ins[[arm]]])
  sum((terms[cbind(1:size, redraw$treated + 1)] - mean(terms[, 1] * (1 - redraw$score) + terms[, 2] * redraw$score))^2)
}))

# One replicate of the naive bootstrap, for each number of matches.
rematched <- function(data, model, counts) {
  neighbours <- neighbours_of(data, score_of(regressors_of(data, model), data$treated), max(counts))
  sapply(counts, function(matches) cox(data, 1 + match_shares(data, neighbours, matches))$estimate)
}
