# Writes the files of this folder: Rscript write.R. Made with R 4.2.2, haven 2.5.1 and foreign 0.8-84.
library(haven)
described <- function(x, label) structure(x, label = label)
data <- tibble::tibble(
  id = 1:5,
  dose = described(c(0, -0.1, 1e-30, 123456789.125, NA), "Dose in mg"),
  died = c("Y", "N", "", "N", "Y"),
  income = c(1, tagged_na("a"), 3, tagged_na("z"), NA),
  site = c("Zürich", "", "NA", "007", "Zürich"),
  seen = as.Date(c("1960-01-01", "1959-12-31", "2024-02-29", NA, "1970-01-01")),
  stamp = as.POSIXct(c("2024-02-29 13:45:10", NA, "1960-01-01 00:00:00", "1999-12-31 23:59:59", NA), tz = "UTC"))

stata <- data
stata$race <- labelled(c(3L, 1L, 2L, NA, 1L), c(White = 1L, Black = 2L, Other = 3L), label = "Race")
stata$smoker <- labelled(c(0, 1, 1, 0, 0), c(Never = 0, Current = 1))
stata$age <- labelled(c(40, 51, 999, 62, 35), c(Refused = 999))
releases <- c("113" = 8, "114" = 10, "115" = 12, "117" = 13, "118" = 14, "119" = 15)
for (release in names(releases)) write_dta(stata, sprintf("haven-%s.dta", release), version = releases[[release]])

notes <- tibble::tibble(note = c(strrep("a", 2100), "", "short", strrep("a", 2100)), id = 1:4)
for (release in c("117", "118", "119")) {
  write_dta(notes, sprintf("long-%s.dta", release), version = releases[[release]])
}

plain <- data.frame(
  id = 1:5, dose = c(0, -0.1, 1e-30, 123456789.125, NA), flag = c(TRUE, FALSE, NA, TRUE, TRUE),
  site = c("b", "a", "b", "c", "a"), seen = data$seen,
  race = factor(c("Other", "White", "Black", NA, "White"), c("White", "Black", "Other")))
foreign::write.dta(plain, "foreign-110.dta", version = 7)
foreign::write.dta(plain, "foreign-114.dta", version = 10)

sas <- data
sas$income <- c(1, tagged_na("A"), 3, tagged_na("Z"), NA)
sas$clock <- hms::hms(c(0, 21600, NA, 86399, 43200))
sas$race <- structure(c(3, 1, 2, NA, 1), format.sas = "RACEF")
write_xpt(sas, "haven-5.xpt", version = 5, name = "COHORT")
sas$a_name_of_more_than_eight <- described(1:5, "A label that runs on well beyond the forty letters of version 5")
write_xpt(sas, "haven-8.xpt", version = 8, name = "cohort_of_2024")
formats <- data.frame(FMTNAME = "RACEF", START = c("1", "2", "3"), LABEL = c("White", "Black", "Other"))
write_xpt(formats, "formats-5.xpt", version = 5, name = "FORMATS")
write_xpt(data.frame(x = c(0, 1, 0)), "narrow-5.xpt", version = 5, name = "NARROW")

write_sav(plain[1:2], "haven.sav")
saveRDS(plain[1:2], "base.rds")
