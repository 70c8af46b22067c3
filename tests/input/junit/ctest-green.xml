<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="(empty)"
	tests="2"
	failures="0"
	disabled="0"
	skipped="0"
	hostname=""
	time="0"
	timestamp="2026-12-20T02:28:04"
	>
	<testcase name="trips" classname="trips" time="0.00179784" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="resets" classname="resets" time="0.0133109" status="run">
		<system-out></system-out>
	</testcase>
</testsuite>
