package builtin

// Host is where the full schemas are published.
const Host = "https://raw.githubusercontent.com"

// An Origin pins the full text of a schema.
type Origin struct {
	// Path is below Host, and names a commit.
	Path, SHA256 string
}

const (
	stepcode = "/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/"
	xbim     = "/xBimTeam/XbimEssentials/e3c877712aeff39813219b9dd13383c266d07055/Schemas/"
)

var origins = map[string]Origin{
	"AP203":   {stepcode + "ap203/ap203.exp", "020b4d25dbd0b6ee7d15099b978e3448f6699a72cb862d381e416e32187562f1"},
	"AP203e2": {stepcode + "ap203e2/ap203e2_mim_lf.exp", "c68dd02200e2f4213e311553a4f6295effd168209de1fdc4e8003ce4c9ddd088"},
	"AP210":   {stepcode + "ap210e2/ap210e2_v1_40_mim_lf.exp", "716013f3e69c7280bcb5d252073a1eba43cc51facc56bb26fa8ed171763ad5dd"},
	"AP214":   {stepcode + "ap214e3/AP214E3_2010.exp", "71ab140fe7f774321beee6a31e6fee2afc3973fd60350ae2018c74c211fb4295"},
	"AP242": {
		"/allisonfeeney/guid-data/e0dbd5ecd0e972105ba4a4d99858d93ae674ba48/442_mim_lf_schema/TC184_SC4_WG12_N10962_mim_lf.exp",
		"1bc8e74e12c7f33e13b96f3469bd4933e9e5263382464cdc72050dcccfd9ddf0",
	},
	"IFC2X3": {stepcode + "ifc2x3/IFC2X3_TC1.exp", "3648aa29f85b99e1c5fe374fd0d04b35d4f7da627ce1ac699dc7531fa2fe948e"},
	"IFC4": {
		"/ThatOpen/engine_web-ifc/233e3aa7118d7364606dcb171206a89b3ed62657/src/schema-generator/IFC4.exp",
		"a2704ba20a1b3d0b7d9b61d6fd37d0baa3b4996ba3e90d968a1d2ca2819d1046",
	},
	"IFC4X1": {xbim + "IFC4x1_FINAL.exp", "7385d9aed581e858fcb2f671d58c9dbb788282caf67f9e5b7e617d35a12cc61e"},
	"IFC4X3": {xbim + "IFC4X3_ADD2.exp", "f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860"},
}

// Origin returns where the dictionary's full schema is.
func (d *Dictionary) Origin() Origin { return origins[d.Short] }
