# Draws and fits the inferred design without the library, as Wang et al. describe their methods and in the variants
# that their tables point to. Takes about 20 minutes on one core. From this folder:
#   Rscript run.R > ../../Studies/HazardRatio/hazard-ratio-in-r.csv
# The stored results are from R 4.2.2, survival 3.5-3 and FNN 1.1.3.1.
for (file in c("estimator.R", "variances.R", "aipw.R")) source(file)
samples <- 500
bootstrapped_samples <- 100
counts <- c(1, 5)

wald <- function(estimate, variance) c(estimate, variance, estimate + c(-1, 1) * qnorm(0.975) * sqrt(max(0, variance)))

fit_analytic <- function(data, model, stand_ins) {
  regressors <- regressors_of(data, model)
  score <- score_of(regressors, data$treated)
  neighbours <- neighbours_of(data, score, max(counts))
  redraws <- replicate(2, simplify = FALSE, {
    treated <- rbinom(size, 1, score)
    list(treated = treated, score = score_of(regressors, treated))
  })
  fits <- list(AIPW = c(bracketed_aipw(data, model), NA, NA, NA))
  for (matches in counts) {
    shares <- match_shares(data, neighbours, matches)
    fit <- c(cox(data, 1 + shares), mget(c("data", "regressors", "score", "neighbours", "shares", "stand_ins")))
    variances <- c(asymptotic = asymptotic(fit))
    for (strata in c(5, 10)) {
      variances[paste("double", strata, c("cubic", "linear"))] <- c(
        double_resampling(fit, redraws, potential_weights(fit, strata, 1), degree = 3, refits_means = TRUE),
        double_resampling(fit, redraws, potential_weights(fit, strata, 2), degree = 1, refits_means = FALSE))
    }
    fits[paste0("M=", matches, " ", names(variances))] <- lapply(variances, wald, estimate = fit$estimate)
  }
  fits
}

fit_bootstraps <- function(data, model) {
  estimates <- rematched(data, model, counts)
  variances <- apply(replicate(30, rematched(resample(data), model, counts)), 1, var)
  replicates <- na.omit(replicate(40, bracketed_aipw(resample(data), model)))
  c(
    setNames(Map(wald, estimates, variances), paste0("M=", counts, " bootstrap")),
    list("AIPW bootstrap" = c(
      bracketed_aipw(data, model), var(replicates), quantile(replicates, c(0.025, 0.975), type = 6))))
}

# One line in the format of the files in Results.
tally <- function(fits, truth) {
  kept <- fits[!is.na(fits[, 1]), ]
  centred <- kept[, 1] - mean(kept[, 1])
  errors <- sqrt(pmax(0, kept[, 2]))
  figures <- c(
    nrow(fits), nrow(fits) - nrow(kept), truth, mean(kept[, 1]) - truth, var(centred),
    mean(centred^4) / mean(centred^2)^2, mean(kept[, 2]), sd(kept[, 2]), mean(errors), sd(errors),
    mean(kept[, 3] <= truth & truth <= kept[, 4]), mean(abs(kept[, 1] - truth) <= qnorm(0.975) * errors), 0)
  paste(ifelse(is.na(figures), "NaN", signif(figures, 4)), collapse = ",")
}

cat("scenario,method,samples,failures,truth,bias,variance,kurtosis,mean_variance_estimate,sd_variance_estimate,",
    "mean_se,sd_se,coverage,normal_coverage,seconds\n", sep = "")
set.seed(1)
for (effect in c(0, 0.5, -0.5)) for (overlap in c("strong", "medium", "weak", "perfect")) {
  runs <- lapply(1:samples, function(index) {
    data <- draw(effect, overlap)
    stand_ins <- neighbours_of(data, data$x, 1)
    do.call(c, lapply(c("right", "wrong"), function(model) {
      fits <- c(fit_analytic(data, model, stand_ins), if (index <= bootstrapped_samples) fit_bootstraps(data, model))
      setNames(fits, paste(model, names(fits)))
    }))
  })
  for (method in names(runs[[1]])) {
    fits <- do.call(rbind, lapply(runs, `[[`, method))
    cat("beta ", effect, " ", overlap, " inferred,", method, ",", tally(fits, effect), "\n", sep = "")
  }
}
