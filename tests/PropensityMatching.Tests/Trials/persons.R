# The reference values of PersonsInPartsTests. From the checkout's root: Rscript tests/PropensityMatching.Tests/Trials/persons.R
# R 4.2.2, survival 3.5-3.
library(survival); options(digits = 10)
heart <- read.csv("data/heart.csv")
print(summary(coxph(Surv(start, stop, event) ~ transplant + age + surgery, heart, cluster = id, ties = "breslow"))$coefficients)

# Recurrent events: every third person has one at the end of each row.
heart$again <- ifelse(heart$id %% 3 == 0, 1, heart$event)
print(summary(coxph(Surv(start, stop, again) ~ age + surgery, heart, cluster = id, ties = "breslow"))$coefficients)

# Curves whose rows come in clusters, with weights and late entry.
r <- transform(read.csv("data/rotterdam.csv"), family = pid %% 200, w = 1 + grade / 2, entry = ifelse(pid %% 2 == 0, dtime / 3, 0))
fit <- survfit(Surv(entry, dtime, death) ~ 1, r, weights = w, cluster = family, robust = TRUE)
print(summary(fit, times = c(1000, 3000))[c("surv", "std.err")])
print(coxph(Surv(entry, dtime, death) ~ size, r, weights = w, cluster = family, ties = "breslow")$rscore)
