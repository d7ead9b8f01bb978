# The reference values of PooledPartsTests. From the checkout's root: Rscript tests/PropensityMatching.Tests/Survival/pooled-parts.R
# R 4.2.2, survival 3.5-3, mice 3.15.0.
library(survival); r <- read.csv("data/rotterdam.csv"); row <- 0:599
sets <- lapply(0:2, function(k) {
  d <- r[4 * row + 1, ]; other <- r[ifelse(row %% 5 == k, (5 * row) %% 2982, 4 * row) + 1, ]
  transform(d, grade = other$grade, nodes = other$nodes)
})
fits <- lapply(sets, function(d) coxph(Surv(dtime, death) ~ nodes + age, d, ties = "breslow"))
cox <- mice::pool.scalar(sapply(fits, function(f) coef(f)[1]), sapply(fits, function(f) vcov(f)[1, 1]))
points <- lapply(sets, function(d) summary(survfit(Surv(dtime, death) ~ 1, d[d$grade == 2, ]), times = 2000))
curve <- mice::pool.scalar(sapply(points, `[[`, "surv"), sapply(points, `[[`, "std.err")^2)

# The rule D2 for m = 3 statistics on one degree of freedom.
d <- sapply(sets, function(d) survdiff(Surv(dtime, death) ~ grade, d)$chisq); r <- 4 / 3 * var(sqrt(d))
p <- pf((mean(d) - 2 * r) / (1 + r), 1, 2 * (1 + 1 / r)^2, lower.tail = FALSE)
cat(sprintf("%.10g", c(cox$qbar, sqrt(cox$t), cox$df, curve$qbar, sqrt(curve$t), p)), "\n")
