<query NS><result/></query>
---
<query NS>
<result></query> ### 11: error.syntax.: malformed XML: </query> cannot close the <result> on line
---
<query NS>
<result> ### 2: error.truncated.: the text ends before <result> is closed
---
<query NS>
<result name="a ### 1: error.truncated.
---
<query NS>
<result name=a/></query> ### error.syntax.: malformed XML: unquoted or missing attribute value
---
<query NS>
<result name="a" name="b"/></query> ### 18: .*the attribute name is given twice
---
<query NS><result/></query>
<query/> ### a second root element
---
<query NS><result/></query>
more ### text outside the root element
---
<!DOCTYPE query SYSTEM "query-v1.1.dtd">
<?note anything?><!-- neither is a fault -->
<query NS xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b"><result/></query>
---
<!DOCTYPE query [<!ENTITY secret SYSTEM "structure.xml">]>
<query NS><result><s:val attr="a">
<eq>&secret;</eq> ### 5: error.syntax.: .*entities from a DTD are never expanded
</s:val></result></query>
---
<html/> ### error.wrong-kind.: this is not an SDAI XML query
---
ISO-10303-21; ### error.wrong-kind.: .*it is a model
---
<query><result/></query> ### error.namespace.: <query> is not in the namespace of SDAI XML V1.1
---
<query xmlns="http://www.lksoft.com/SDAI/Query/V1"/> ### has no <result>
---
<query NS/> ### the query has no <result>
---
<query NS xmlns:t="jsdai:schema:other" xmlns:same="jsdai:schema:test"><result>
<same:type ent="a"/>
<t:type ent="a"/> ### the prefix "t" is not listed in query-element-prefixes
<u:type ent="a"/> ### the prefix "u" is not declared
<type ent="a"/> ### <type> must be in the namespace of a schema or a library
<not xmlns=""/> ### <not> is in no namespace
<values/> ### <values> is not in V1.1
</result></query>
---
<query NS context="far"> ### context must be one of local, remote
<results/> ### <query> cannot hold <results> .did you mean "result"
<result nam="a"> ### 9: .*<result> has no attribute "nam" .did you mean "name"
stray ### 1: .*<result> cannot hold text
<s:type/> ### <type> needs the attribute "ent"
<s:type ent="a b"/> ### ent must be a name, or several joined by \+
<s:type ent="a+"/> ### ent must be a name
<s:type ent="a" exact="maybe"/> ### exact must be one of yes, no, true, false
<s:fwd/> ### needs the attribute "attr"
<s:inv attr="a"/> ### needs the attribute "ent"
<s:fwd attr="a" aggr="0"/> ### 23: error.bad-aggregate.: aggr must be \* or a position, counted from 1
<s:fwd attr="a" aggr-size="-1"/> ### aggr-size must be a whole number
<s:fwd attr="a" aggr="1" aggr-size="1"/> ### not both
<s:val attr="a" target="b"/> ### has no attribute "target"
<s:val attr="a"><s:type ent="b"/></s:val> ### <val> cannot hold <type>
<s:val attr="a"><or/></s:val> ### <or> inside <val> needs a comparison
<s:val attr="a"><eq><eq/></eq></s:val> ### <eq> holds only text
<s:val attr="a"><neq/><neq>b</neq></s:val> ### warning.nonstandard.: <val> takes one comparison
<s:val attr="a"><eq param="p">b</eq></s:val> ### warning.ignored.: this text is not used
<or><eq>a</eq></or> ### comparisons go inside <val>
<grp/> ### <grp> goes directly inside
<not><items/></not> ### <items> must be the last child of <result>
<x:values/> ### <values> must end a column
<items/> ### <items> must be the last child of <result>
<items instances="all"/> ### instances must be one of include, exclude
</result>
<domain><model><author/></model></domain> ### <model> cannot hold <author>
<query-lib id="a" scope="session"/> ### takes neither scope nor remove
</query>
---
<query-lib NS> ### needs the attribute "id"
<query-ent name="a"/> ### needs one <query-type>, and this has 0
<query-ent name="a"><query-type/> ### "a" is defined twice
<query-fwd attr="b"/><query-fwd attr="b" target="c"/>
<query-fwd attr="b"/> ### "b" is defined twice
</query-ent></query-lib>
---
<query-lib NS id="a"><query-ent name="a"><query-type/>
<query-val attr="b"><s:fwd attr="c"/></query-val> ### <query-val> must end with a <val>
</query-ent></query-lib>
---
<query-lib NS idref="a"/> ### idref goes with remove="yes"
---
<query-lib NS remove="yes"/> ### needs the attribute "idref"
---
<query-lib NS idref="a" remove="yes">
<query-ent name="a"><query-type/></query-ent> ### being removed cannot define entities
</query-lib>
