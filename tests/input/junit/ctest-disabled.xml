<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="(empty)"
	tests="3"
	failures="0"
	disabled="1"
	skipped="0"
	hostname=""
	time="0"
	timestamp="2026-12-20T02:28:04"
	>
	<testcase name="trips" classname="trips" time="0.0113797" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="resets" classname="resets" time="0.0178721" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="disabled" classname="disabled" time="0" status="disabled">
		<system-out>Disabled</system-out>
	</testcase>
</testsuite>
