<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="rig" time="0.001978" disabled="0" errors="0" tests="2" failures="0" skipped="0" hostname="rig">
		<testcase name="trips" time="0.000721" classname="test"/>
		<testcase name="resets" time="0.000159" classname="test"/>
	</testsuite>
	<testcase name="latches" time="0.034348" classname="test" failure="Promise resolution is still pending but the event loop has already resolved">
		<failure type="cancelledByParent" message="Promise resolution is still pending but the event loop has already resolved">
[Error [ERR_TEST_FAILURE]: Promise resolution is still pending but the event loop has already resolved] { code: 'ERR_TEST_FAILURE', failureType: 'cancelledByParent', cause: 'Promise resolution is still pending but the event loop has already resolved' }
		</failure>
	</testcase>
	<!-- tests 3 -->
	<!-- suites 1 -->
	<!-- pass 2 -->
	<!-- fail 0 -->
	<!-- cancelled 1 -->
	<!-- skipped 0 -->
	<!-- todo 0 -->
	<!-- duration_ms 531.989455 -->
</testsuites>
