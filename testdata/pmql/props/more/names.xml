<property name="wanted" value="External"/>
