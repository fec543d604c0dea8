<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
<testsuite name="stagger" tests="1" failures="0" errors="0">
<testcase classname="stagger.compare" name="tiny">
<system-out>changed
stagger run --problem sod --cells 4 --steps 1 --cfl 0.3
</system-out>
</testcase>
</testsuite>
</testsuites>
